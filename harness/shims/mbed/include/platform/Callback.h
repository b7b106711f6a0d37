#ifndef GAUGERIG_MBED_CALLBACK_H
#define GAUGERIG_MBED_CALLBACK_H

#include <cstddef>
#include <new>
#include <type_traits>
#include <utility>

#include "mbed_assert.h"

namespace mbed {

template <typename Signature> class Callback;

// Holds its target in place, so a function object must be small and trivially copyable.
template <typename Result, typename... Arguments> class Callback<Result(Arguments...)> {
  public:
    Callback() = default;
    Callback(Result (*function)(Arguments...)) {
        if (function) store(function);
    }

    template <typename Functor, typename = std::enable_if_t<std::is_class<Functor>::value>,
              typename = decltype(std::declval<Functor &>()(std::declval<Arguments>()...))>
    Callback(Functor functor) {
        store(functor);
    }

    template <typename Object, typename Method,
              typename = std::enable_if_t<std::is_member_function_pointer<Method>::value>>
    Callback(Object *object, Method method) {
        store([object, method](Arguments... arguments) {
            return (object->*method)(std::forward<Arguments>(arguments)...);
        });
    }

    template <typename Parameter, typename Bound>
    Callback(Result (*function)(Parameter *, Arguments...), Bound *bound) {
        store([function, bound](Arguments... arguments) {
            return function(bound, std::forward<Arguments>(arguments)...);
        });
    }

    Result call(Arguments... arguments) const {
        MBED_ASSERT(_invoke);
        return _invoke(_storage, std::forward<Arguments>(arguments)...);
    }

    Result operator()(Arguments... arguments) const { return call(std::forward<Arguments>(arguments)...); }
    explicit operator bool() const { return _invoke != nullptr; }
    bool operator==(std::nullptr_t) const { return !_invoke; }
    bool operator!=(std::nullptr_t) const { return _invoke; }

  private:
    template <typename Functor> void store(Functor functor) {
        static_assert(sizeof functor <= sizeof _storage && std::is_trivially_copyable<Functor>::value,
                      "a Callback holds up to four pointers' worth of plain data");
        new (_storage) Functor(functor);
        _invoke = [](void *storage, Arguments... arguments) {
            return static_cast<Result>((*static_cast<Functor *>(storage))(std::forward<Arguments>(arguments)...));
        };
    }

    alignas(std::max_align_t) mutable unsigned char _storage[4 * sizeof(void *)] = {};
    Result (*_invoke)(void *, Arguments...) = nullptr;
};

template <typename Result, typename... Arguments>
Callback<Result(Arguments...)> callback(Result (*function)(Arguments...)) {
    return function;
}

template <typename Signature> Callback<Signature> callback(const Callback<Signature> &other) { return other; }

template <typename Object, typename Class, typename Result, typename... Arguments>
Callback<Result(Arguments...)> callback(Object *object, Result (Class::*method)(Arguments...)) {
    return {object, method};
}

template <typename Object, typename Class, typename Result, typename... Arguments>
Callback<Result(Arguments...)> callback(Object *object, Result (Class::*method)(Arguments...) const) {
    return {object, method};
}

template <typename Parameter, typename Bound, typename Result, typename... Arguments>
Callback<Result(Arguments...)> callback(Result (*function)(Parameter *, Arguments...), Bound *bound) {
    return {function, bound};
}

} // namespace mbed

#endif
