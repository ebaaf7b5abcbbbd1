// A vector that goes back to its maker when it dies. Fresh memory for each locus's pairs would
// cost as much as the arithmetic.
#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

namespace farris {

template <typename T>
class Recycled : public std::vector<T> {
 public:
  // Holds one. Nobody waits for its lock: a vector that cannot get it is simply freed.
  struct Spare {
    std::mutex mutex;
    std::vector<T> values;
  };

  Recycled() = default;
  Recycled(const Recycled&) = default;
  Recycled(Recycled&&) noexcept = default;
  Recycled& operator=(const Recycled&) = default;
  Recycled& operator=(Recycled&& other) noexcept {
    GiveBack();
    home_ = std::move(other.home_);
    std::vector<T>::operator=(std::move(other));
    return *this;
  }
  ~Recycled() { GiveBack(); }

  // Takes the spare, with whatever values it has, if `size` is large enough for that to pay.
  void Borrow(const std::shared_ptr<Spare>& spare, size_t size) {
    constexpr size_t kLeastBytes = size_t{1} << 10;
    if (size * sizeof(T) < kLeastBytes) return;
    home_ = spare;
    if (const std::unique_lock lock(spare->mutex, std::try_to_lock); lock)
      this->swap(spare->values);
  }

 private:
  void GiveBack() {
    const std::shared_ptr<Spare> spare = home_.lock();
    if (!spare) return;
    const std::unique_lock lock(spare->mutex, std::try_to_lock);
    if (lock && this->capacity() > spare->values.capacity()) this->swap(spare->values);
  }

  std::weak_ptr<Spare> home_;
};

}  // namespace farris
