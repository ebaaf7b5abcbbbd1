// A page opened from a file may not fetch, so it follows a run by reloading. What the reader has
// chosen goes with the tab's history entry, which outlasts a reload.
import { byId } from "./dom.js";

const RELOAD_AFTER_MS = 2500;

export function recall() {
  return history.state ?? {};
}

export function remember(changes) {
  history.replaceState({ ...recall(), ...changes }, "");
}

// Measured from a section, since what is above it may grow or shrink.
function readersPlace() {
  const sections = [...document.querySelectorAll("section:not([hidden])")];
  const section =
    sections.findLast((each) => each.getBoundingClientRect().top <= 0) ?? document.documentElement;
  return {
    section: section.id,
    offset: -section.getBoundingClientRect().top,
    left: byId("tree").scrollLeft,
    panel: byId("branch-panel").scrollTop,
    focus: document.activeElement.id,
  };
}

export function returnToPlace() {
  const { place } = recall();
  history.scrollRestoration = place ? "manual" : "auto";
  if (!place) return;
  const section = byId(place.section) ?? document.documentElement;
  byId("tree").scrollLeft = place.left;
  scrollTo(0, scrollY + section.getBoundingClientRect().top + place.offset);
  byId("branch-panel").scrollTop = place.panel;
  byId(place.focus)?.focus({ preventScroll: true });
  remember({ place: null });
}

function readerIsBusy() {
  const openList = CSS.supports("selector(:open)") ? "select:open" : "select:focus";
  return document.hidden || !getSelection().isCollapsed || document.querySelector(openList);
}

export function followRun(isPaused) {
  let timer;
  const wait = () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      if (isPaused() || readerIsBusy()) return wait();
      history.scrollRestoration = "manual";
      remember({ place: readersPlace() });
      location.reload();
    }, RELOAD_AFTER_MS);
  };
  for (const type of ["pointerdown", "keydown", "scroll"]) addEventListener(type, wait, true);
  wait();
}
