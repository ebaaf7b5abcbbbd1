// Finds each support value a place by its node that is clear of the lines and of other values.

const CELL = 2;

export class Occupancy {
  constructor(width, height) {
    this.columns = Math.ceil(width / CELL);
    this.cells = new Uint8Array(this.columns * Math.ceil(height / CELL));
  }

  visit({ x, y, width, height }, action) {
    for (let row = Math.floor(y / CELL); row <= (y + height) / CELL; row++) {
      for (let column = Math.floor(x / CELL); column <= (x + width) / CELL; column++) {
        action(row * this.columns + column);
      }
    }
  }

  mark(box, weight) {
    this.visit(box, (cell) => {
      this.cells[cell] = Math.max(this.cells[cell], weight);
    });
  }

  // `at` gives the points of a curve, for 0 to 1.
  markCurve(at) {
    const [start, middle] = [at(0), at(0.5)];
    const steps = Math.ceil(2 * Math.hypot(middle[0] - start[0], middle[1] - start[1])) + 1;
    for (let i = 0; i <= steps; i++) {
      const [x, y] = at(i / steps);
      this.mark({ x, y, width: 0, height: 0 }, 1);
    }
  }

  // Takes the best box of this size beside the point, and says whether it covers anything.
  place([x, y], width, height) {
    const [left, right] = [x - width - 3, x + 4];
    const [above, level, below] = [y - height - 2.5, y - height / 2, y + 2.5];
    const corners = [
      [left, above],
      [left, below],
      [right, level],
      [right, above],
      [right, below],
      [left, level],
    ];
    let best = { cost: Infinity };
    for (const [boxX, boxY] of corners) {
      const box = { x: boxX, y: boxY, width, height };
      let cost = 0;
      this.visit(box, (cell) => {
        cost += this.cells[cell] ?? 1;
      });
      if (cost < best.cost) best = { box, cost };
    }
    // To cover another value is far worse than to cover a line.
    this.mark(best.box, 20);
    return { box: best.box, covers: best.cost > 0 };
  }
}
