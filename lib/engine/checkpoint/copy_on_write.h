// A value whose copies cost nothing until one of them is changed.
#pragma once

#include <atomic>
#include <utility>

namespace farris {

// Each handle belongs to one thread at a time; its copies may go to others. The count is kept here
// because shared_ptr::use_count() does not order a reader's last look before the next write.
template <typename T>
class CopyOnWrite {
 public:
  explicit CopyOnWrite(T value = T()) : cell_(new Cell{std::move(value)}) {}
  CopyOnWrite(const CopyOnWrite& other) noexcept : cell_(other.cell_) {
    cell_->handles.fetch_add(1, std::memory_order_relaxed);
  }
  CopyOnWrite& operator=(CopyOnWrite other) noexcept {
    std::swap(cell_, other.cell_);
    return *this;
  }
  ~CopyOnWrite() {
    if (cell_->handles.fetch_sub(1, std::memory_order_acq_rel) == 1) delete cell_;
  }

  const T& operator*() const { return cell_->value; }
  const T* operator->() const { return &cell_->value; }

  T& Mutable() {
    if (cell_->handles.load(std::memory_order_acquire) > 1) *this = CopyOnWrite(cell_->value);
    return cell_->value;
  }

 private:
  struct Cell {
    T value;
    std::atomic<long> handles = 1;
  };

  Cell* cell_;
};

}  // namespace farris
