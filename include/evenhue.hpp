// A thin C++17 wrapper of evenhue.h, whose conventions hold here too. Errors are thrown.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
//     auto family = evenhue::Family::balanced(1000, 4, 0.25);
//     for (auto coloring : family)
//         total += count_colorful(coloring);
//
// For any call not wrapped here: evenhue::check(evenhue_...(family.get(), ...)).

#ifndef EVENHUE_HPP
#define EVENHUE_HPP

#include "evenhue.h"

#include <cstddef>
#include <iterator>
#include <memory>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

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

/// Throws if the call that has just returned `status` failed.
inline evenhue_status check(evenhue_status status) {
    if (status >= EVENHUE_OK)
        return status;
    char message[512];
    bool detailed = evenhue_last_error(message, sizeof message, nullptr) == EVENHUE_OK;
    throw Error(status, detailed ? message : evenhue_status_message(status));
}

/// A view of one member's colors. It lasts until its iterator moves on.
template <class Color = uint8_t> class Coloring {
  public:
    Coloring(uint64_t member, const Color *colors, size_t size) noexcept
        : member_(member), colors_(colors), size_(size) {}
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
};

namespace detail {

/// The string that a call with (text, capacity, length) writes.
template <class Object, class Write> std::string text(Write write, const Object *object) {
    size_t length = 0;
    check(write(object, nullptr, 0, &length));
    std::string result(length, '\0');
    check(write(object, result.data(), length + 1, nullptr));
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

} // namespace detail

template <class Color> class Members;

/// An input iterator over colorings. A walk allocates once, at its start, room for one coloring.
template <class Color = uint8_t> class Iterator {
  public:
    using iterator_category = std::input_iterator_tag;
    using value_type = Coloring<Color>;
    using reference = Coloring<Color>;
    using pointer = void;
    using difference_type = std::ptrdiff_t;

    Iterator() = default;
    Coloring<Color> operator*() const {
        // Colors are made here and not by ++, so that `*it++` sees its own member.
        if (walk_->next != member_ + 1) {
            if (walk_->next != member_)
                check(evenhue_stream_seek(&walk_->stream, member_));
            check(evenhue_stream_next(&walk_->stream));
            walk_->next = member_ + 1;
        }
        return {member_, walk_->colors.data(), walk_->colors.size()};
    }
    Iterator &operator++() noexcept {
        ++member_;
        return *this;
    }
    Iterator operator++(int) noexcept {
        Iterator before = *this;
        ++member_;
        return before;
    }
    bool operator==(const Iterator &other) const noexcept { return member_ == other.member_; }
    bool operator!=(const Iterator &other) const noexcept { return member_ != other.member_; }

  private:
    friend class Members<Color>;

    struct Walk {
        evenhue_family family;
        evenhue_stream stream;
        std::vector<Color> colors;
        uint64_t next;
    };

    explicit Iterator(uint64_t member) noexcept : member_(member) {}
    Iterator(const evenhue_family &family, uint64_t n, uint64_t member)
        : walk_(std::make_shared<Walk>()), member_(member) {
        walk_->family = family;
        walk_->colors.resize(static_cast<size_t>(n));
        check(detail::open(&walk_->stream, &walk_->family, walk_->colors));
    }

    std::shared_ptr<Walk> walk_;
    uint64_t member_ = 0;
};

/// A range of a family's members. It holds its own copy of the family.
template <class Color = uint8_t> class Members {
  public:
    Iterator<Color> begin() const { return Iterator<Color>(family_, n_, first_); }
    Iterator<Color> end() const noexcept { return Iterator<Color>(end_); }

  private:
    friend class Family;
    Members(const evenhue_family &family, uint64_t n, uint64_t first, uint64_t end) noexcept
        : family_(family), n_(n), first_(first), end_(end) {}

    evenhue_family family_;
    uint64_t n_, first_, end_;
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
        if (first > end || end > size())
            throw Error(EVENHUE_ERROR_MEMBER, "members " + std::to_string(first) + " to " +
                                                  std::to_string(end) + " are no range within " +
                                                  std::to_string(size()));
        return {family_, n_, first, end};
    }
    template <class Color = uint8_t> Members<Color> members() const {
        return members<Color>(0, size());
    }
    Iterator<> begin() const { return members().begin(); }
    Iterator<> end() const { return members().end(); }

  private:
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

} // namespace evenhue

#endif
