/* Bits, and choices that the preprocessor makes. */
#ifndef GAUGERIG_ZEPHYR_SYS_UTIL_MACRO_H
#define GAUGERIG_ZEPHYR_SYS_UTIL_MACRO_H

#define BIT(n) (1UL << (n))
#define BIT64(n) (1ULL << (n))
#define BIT_MASK(count) (BIT(count) - 1UL)
#define IS_BIT_SET(value, n) (((value)&BIT(n)) != 0)
#define WRITE_BIT(variable, n, set)                                                                                    \
    ((variable) = (__typeof__(variable))((set) ? (variable) | BIT(n) : (variable) & ~BIT(n)))
#define GENMASK(high, low) (((2UL << (high)) - 1UL) & ~BIT_MASK(low))
#define LSB_GET(value) ((value) & (~(value) + 1))
#define FIELD_GET(mask, value) (((value) & (mask)) / LSB_GET(mask))
#define FIELD_PREP(mask, value) (((value)*LSB_GET(mask)) & (mask))

#define GR_ZEPHYR_PASTE(left, right) left##right
#define GR_ZEPHYR_QUOTE(text) #text
#define GR_ZEPHYR_UNWRAP(...) __VA_ARGS__
#define UTIL_CAT(left, right) GR_ZEPHYR_PASTE(left, right)
#define STRINGIFY(text) GR_ZEPHYR_QUOTE(text)

/* A probe that matches expands to a comma, which moves the first choice into the place of the second. */
#define GR_ZEPHYR_SECOND(first, second, ...) second
#define GR_ZEPHYR_PICK(...) GR_ZEPHYR_SECOND(__VA_ARGS__, ~)
#define GR_ZEPHYR_ONE_1 ~,
#define GR_ZEPHYR_ZERO_0 ~,
#define GR_ZEPHYR_APPLY(macro, arguments) macro arguments
#define GR_ZEPHYR_CHOSEN(code) GR_ZEPHYR_UNWRAP code

#define IS_ENABLED(flag) GR_ZEPHYR_PICK(UTIL_CAT(GR_ZEPHYR_ONE_, flag) 1, 0)
#define COND_CODE_1(flag, then, otherwise)                                                                             \
    GR_ZEPHYR_CHOSEN(GR_ZEPHYR_PICK(UTIL_CAT(GR_ZEPHYR_ONE_, flag) then, otherwise))
#define COND_CODE_0(flag, then, otherwise)                                                                             \
    GR_ZEPHYR_CHOSEN(GR_ZEPHYR_PICK(UTIL_CAT(GR_ZEPHYR_ZERO_, flag) then, otherwise))
#define IF_ENABLED(flag, code) COND_CODE_1(flag, code, ())
#define IF_DISABLED(flag, code) COND_CODE_1(flag, (), code)

#endif
