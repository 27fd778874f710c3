// A thin C++11 wrapper of evenhue.h, whose conventions hold here too.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
//     auto family = evenhue::Family::balanced(1000, 4, 0.25);
//     for (auto coloring : family)
//         total += count_colorful(coloring);
//
// For any call not wrapped here: evenhue::check(evenhue_...(family.get(), ...)).
//
// Errors are thrown as evenhue::Error. Without exceptions they end the program, through
// EVENHUE_FAIL(status, message), which you may define and which must not return. To handle an
// error there, make the C call, and give its family to evenhue::Family's constructor.
// Define EVENHUE_NO_STD if the library was built without the feature `std`.

#ifndef EVENHUE_HPP
#define EVENHUE_HPP

#include "evenhue.h"

#include <atomic>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <iterator>
#include <memory>
#include <random>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#ifndef EVENHUE_FAIL
#if defined(__cpp_exceptions) || defined(__EXCEPTIONS) || defined(_CPPUNWIND)
#define EVENHUE_FAIL(status, message) throw ::evenhue::Error(status, message)
#else
#define EVENHUE_FAIL(status, message)                                                              \
    (std::fprintf(stderr, "evenhue: %s (%d)\n", message, static_cast<int>(status)), std::abort())
#endif
#endif

namespace evenhue {

/// A negative status, with a message that has the values at fault.
class Error : public std::runtime_error {
  public:
    Error(evenhue_status status, const std::string &message)
        : std::runtime_error(message), status_(status) {}
    evenhue_status status() const noexcept { return status_; }

  private:
    evenhue_status status_;
};

/// Fails if the call that has just returned `status` did.
inline evenhue_status check(evenhue_status status) {
    if (status >= EVENHUE_OK)
        return status;
    const char *message = evenhue_status_message(status);
#ifndef EVENHUE_NO_STD
    char detailed[512];
    if (evenhue_last_error(detailed, sizeof detailed, nullptr) == EVENHUE_OK)
        message = detailed;
#endif
    EVENHUE_FAIL(status, message);
}

/// One member's colors. One that came from an iterator keeps them for as long as it lives.
template <class Color = uint8_t> class Coloring {
  public:
    Coloring(uint64_t member, const Color *colors, size_t size) noexcept
        : member_(member), colors_(colors), size_(size) {}
    Coloring(uint64_t member, std::shared_ptr<const std::vector<Color>> colors) noexcept
        : member_(member), colors_(colors->data()), size_(colors->size()),
          owner_(std::move(colors)) {}
    uint64_t member() const noexcept { return member_; }
    size_t size() const noexcept { return size_; }
    const Color *data() const noexcept { return colors_; }
    const Color *begin() const noexcept { return colors_; }
    const Color *end() const noexcept { return colors_ + size_; }
    Color operator[](size_t element) const noexcept { return colors_[element]; }

  private:
    uint64_t member_;
    const Color *colors_;
    size_t size_;
    std::shared_ptr<const std::vector<Color>> owner_;
};

namespace detail {

/// The string that a call with (text, capacity, length) writes.
template <class Object, class Write> std::string text(Write write, const Object *object) {
    size_t length = 0;
    check(write(object, nullptr, 0, &length));
    std::string result(length + 1, '\0');
    check(write(object, &result[0], length + 1, nullptr));
    result.resize(length);
    return result;
}

inline evenhue_status open(evenhue_stream *s, const evenhue_family *f, std::vector<uint8_t> &c) {
    return evenhue_stream_open(s, f, 0, c.data(), c.size());
}
inline evenhue_status open(evenhue_stream *s, const evenhue_family *f, std::vector<uint16_t> &c) {
    return evenhue_stream_open16(s, f, 0, c.data(), c.size());
}
inline evenhue_status open(evenhue_stream *s, const evenhue_family *f, std::vector<uint32_t> &c) {
    return evenhue_stream_open32(s, f, 0, c.data(), c.size());
}

inline evenhue_status interleave(const evenhue_family *f, const std::vector<uint64_t> &m,
                                 size_t lanes, std::vector<uint8_t> &c) {
    return evenhue_family_fill_interleaved(f, m.data(), m.size(), lanes, c.data(), c.size());
}
inline evenhue_status interleave(const evenhue_family *f, const std::vector<uint64_t> &m,
                                 size_t lanes, std::vector<uint16_t> &c) {
    return evenhue_family_fill_interleaved16(f, m.data(), m.size(), lanes, c.data(), c.size());
}
inline evenhue_status interleave(const evenhue_family *f, const std::vector<uint64_t> &m,
                                 size_t lanes, std::vector<uint32_t> &c) {
    return evenhue_family_fill_interleaved32(f, m.data(), m.size(), lanes, c.data(), c.size());
}

/// A stream that stays in one place, with the family and the buffer that it borrows.
template <class Color> class Walk {
  public:
    Walk(const evenhue_family &family, uint64_t n, evenhue_order order)
        : family_(family), order_(order) {
        start(static_cast<size_t>(n));
    }

    Coloring<Color> at(uint64_t position) {
        if (next_ != position + 1) {
            // A coloring that the caller kept must not change, so the walk moves to a new buffer.
            if (colors_.use_count() > 1)
                start(colors_->size());
            // Another thread may have been the last to read the buffer.
            std::atomic_thread_fence(std::memory_order_acquire);
            if (next_ != position)
                check(evenhue_stream_seek(&stream_, position));
            check(evenhue_stream_next(&stream_));
            next_ = position + 1;
        }
        uint64_t member = position;
        if (order_ == EVENHUE_ORDER_SPREAD)
            check(evenhue_family_spread(&family_, position, &member));
        return Coloring<Color>(member, colors_);
    }

  private:
    void start(size_t n) {
        colors_ = std::make_shared<std::vector<Color>>(n);
        next_ = 0;
        check(open(&stream_, &family_, *colors_));
        check(evenhue_stream_set_order(&stream_, order_));
    }

    evenhue_family family_;
    evenhue_order order_;
    evenhue_stream stream_;
    std::shared_ptr<std::vector<Color>> colors_;
    uint64_t next_ = 0;
};

} // namespace detail

template <class Color> class Members;

/// An input iterator over colorings. A walk has one buffer, and takes another only when the
/// caller keeps a coloring.
template <class Color = uint8_t> class Iterator {
  public:
    using iterator_category = std::input_iterator_tag;
    using value_type = Coloring<Color>;
    using reference = Coloring<Color>;
    using pointer = void;
    using difference_type = std::ptrdiff_t;

    Iterator() = default;
    // Colors are made here and not by ++, so that `*it++` sees its own member.
    Coloring<Color> operator*() const { return walk_->at(position_); }
    Iterator &operator++() noexcept {
        ++position_;
        return *this;
    }
    Iterator operator++(int) noexcept {
        Iterator before = *this;
        ++position_;
        return before;
    }
    bool operator==(const Iterator &other) const noexcept { return position_ == other.position_; }
    bool operator!=(const Iterator &other) const noexcept { return position_ != other.position_; }

  private:
    friend class Members<Color>;

    Iterator(std::shared_ptr<detail::Walk<Color>> walk, uint64_t position) noexcept
        : walk_(std::move(walk)), position_(position) {}

    std::shared_ptr<detail::Walk<Color>> walk_;
    uint64_t position_ = 0;
};

/// A range of a family's members. It holds its own copy of the family.
template <class Color = uint8_t> class Members {
  public:
    Iterator<Color> begin() const {
        return {std::make_shared<detail::Walk<Color>>(family_, n_, order_), first_};
    }
    Iterator<Color> end() const noexcept { return {nullptr, end_}; }

  private:
    friend class Family;
    Members(const evenhue_family &family, uint64_t n, uint64_t first, uint64_t end,
            evenhue_order order) noexcept
        : family_(family), n_(n), first_(first), end_(end), order_(order) {}

    evenhue_family family_;
    uint64_t n_, first_, end_;
    evenhue_order order_;
};

/// Every k-set is hit by at least `low` and at most `high` members.
struct Hits {
    uint64_t low, high;
};

/// An `evenhue_family`. Each method is the C function of the same name. Threads may share it.
class Family {
  public:
    explicit Family(const evenhue_family &family) : family_(family) {
        check(evenhue_family_shape(&family_, &n_, &k_, &colors_));
    }
    static Family balanced(uint64_t n, uint32_t k, double epsilon) {
        return balanced(n, k, k, epsilon);
    }
    static Family balanced(uint64_t n, uint32_t k, uint32_t colors, double epsilon) {
        return make(evenhue_family_balanced, n, k, colors, epsilon);
    }
    static Family perfect(uint64_t n, uint32_t k) { return perfect(n, k, k); }
    static Family perfect(uint64_t n, uint32_t k, uint32_t colors) {
        return make(evenhue_family_perfect, n, k, colors);
    }
    static Family covering(uint64_t n, uint32_t k, uint32_t colors = 2) {
        return make(evenhue_family_covering, n, k, colors);
    }
    static Family separating(uint64_t n, uint32_t a, uint32_t b) {
        return make(evenhue_family_separating, n, a, b);
    }
    static Family random(uint64_t n, uint32_t k, uint32_t colors, uint64_t seed) {
        return make(evenhue_family_random, n, k, colors, seed);
    }
    static Family plan(const evenhue_request &request) {
        return make(evenhue_family_plan, &request);
    }
    static Family open(const std::string &descriptor) {
        return make(evenhue_family_open, descriptor.c_str());
    }

    const evenhue_family *get() const noexcept { return &family_; }
    uint64_t n() const noexcept { return n_; }
    uint32_t k() const noexcept { return k_; }
    uint32_t colors() const noexcept { return colors_; }
    uint64_t size() const { return ask<uint64_t>(evenhue_family_size); }
    evenhue_guarantee guarantee() const { return ask<evenhue_guarantee>(evenhue_family_guarantee); }
    std::string descriptor() const { return detail::text(evenhue_family_descriptor, get()); }
    std::string construction() const { return detail::text(evenhue_family_construction, get()); }
    Hits hits() const {
        Hits result{};
        check(evenhue_family_hits(get(), &result.low, &result.high));
        return result;
    }
    uint32_t color(uint64_t member, uint64_t element) const {
        return ask<uint32_t>(evenhue_family_color, member, element);
    }
    evenhue_interval estimate(uint64_t total) const {
        return ask<evenhue_interval>(evenhue_family_estimate, total);
    }
    /// A uniformly random member, from any standard generator. Which one depends on the standard
    /// library; `evenhue_family_sample` draws the same everywhere.
    template <class Generator> uint64_t sample(Generator &generator) const {
        return std::uniform_int_distribution<uint64_t>(0, size() - 1)(generator);
    }

    /// The members from `first` up to `end`, which is left out. Give each thread its own range.
    /// `Color` is uint8_t, uint16_t or uint32_t.
    template <class Color = uint8_t> Members<Color> members(uint64_t first, uint64_t end) const {
        return range<Color>(first, end, EVENHUE_ORDER_INDEX);
    }
    template <class Color = uint8_t> Members<Color> members() const {
        return members<Color>(0, size());
    }
    Iterator<> begin() const { return members().begin(); }
    Iterator<> end() const { return members().end(); }

    /// The members at these positions of the spread order, which suits a search.
    template <class Color = uint8_t> Members<Color> spread(uint64_t first, uint64_t end) const {
        return range<Color>(first, end, EVENHUE_ORDER_SPREAD);
    }
    template <class Color = uint8_t> Members<Color> spread() const {
        return spread<Color>(0, size());
    }

    /// Resizes `out`, and makes `out[x * lanes + j]` the color that `batch[j]` gives x. With one
    /// lane, that is a plain coloring.
    template <class Color>
    void fill_interleaved(const std::vector<uint64_t> &batch, size_t lanes,
                          std::vector<Color> &out) const {
        if (lanes <= out.max_size() / n_)
            out.resize(static_cast<size_t>(n_) * lanes);
        check(detail::interleave(get(), batch, lanes, out));
    }

  private:
    template <class Color>
    Members<Color> range(uint64_t first, uint64_t end, evenhue_order order) const {
        if (first > end || end > size()) {
            std::string message = "members " + std::to_string(first) + " to " +
                                  std::to_string(end) + " are no range within " +
                                  std::to_string(size());
            EVENHUE_FAIL(EVENHUE_ERROR_MEMBER, message.c_str());
        }
        return {family_, n_, first, end, order};
    }
    template <class Call, class... Arguments> static Family make(Call call, Arguments... given) {
        evenhue_family family;
        check(call(&family, given...));
        return Family(family);
    }
    template <class Result, class Call, class... Arguments>
    Result ask(Call call, Arguments... given) const {
        Result result{};
        check(call(get(), given..., &result));
        return result;
    }

    evenhue_family family_;
    uint64_t n_ = 0;
    uint32_t k_ = 0, colors_ = 0;
};

/// An `evenhue_accumulator` that owns its workspace. It can be moved, but not copied.
class Accumulator {
  public:
    /// For a walk in the caller's own order.
    explicit Accumulator(const Family &family) {
        check(evenhue_accumulator_init(&state_, family.get()));
    }
    static Accumulator shuffled(const Family &family, double confidence, uint64_t seed) {
        Accumulator made;
        size_t words = 0;
        check(evenhue_accumulator_workspace(family.get(), &words));
        made.workspace_.reset(new uint64_t[words]);
        check(evenhue_accumulator_shuffled(&made.state_, family.get(), confidence, seed,
                                           made.workspace_.get(), words));
        return made;
    }
    static Accumulator drawing(const Family &family, double confidence, uint64_t seed) {
        Accumulator made;
        check(evenhue_accumulator_drawing(&made.state_, family.get(), confidence, seed));
        return made;
    }
    Accumulator(Accumulator &&other) noexcept { *this = std::move(other); }
    /// The source is left in a state that every call refuses, since it has lost its workspace.
    Accumulator &operator=(Accumulator &&other) noexcept {
        evenhue_accumulator state = other.state_;
        other.state_ = evenhue_accumulator();
        state_ = state;
        workspace_ = std::move(other.workspace_);
        return *this;
    }

    evenhue_accumulator *get() noexcept { return &state_; }
    /// Allows the normal approximation, whose confidence is no theorem.
    void asymptotic() { check(evenhue_accumulator_asymptotic(&state_)); }
    /// Sets `member` to the one to count next, or returns false after the last.
    bool next(uint64_t &member) {
        return check(evenhue_accumulator_next(&state_, &member)) == EVENHUE_OK;
    }
    void add(uint64_t count) { check(evenhue_accumulator_add(&state_, count)); }
    evenhue_interval interval(evenhue_guarantee *guarantee = nullptr) const {
        evenhue_interval result{};
        check(evenhue_accumulator_interval(&state_, &result, guarantee));
        return result;
    }
    evenhue_interval certain() const {
        evenhue_interval result{};
        check(evenhue_accumulator_certain(&state_, &result));
        return result;
    }

  private:
    Accumulator() = default;

    evenhue_accumulator state_{};
    std::unique_ptr<uint64_t[]> workspace_;
};

} // namespace evenhue

#endif
