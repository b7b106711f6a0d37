/* A devicetree made of macros. docs/reference/shims/zephyr.md says how to write one. */
#ifndef GAUGERIG_ZEPHYR_DEVICETREE_H
#define GAUGERIG_ZEPHYR_DEVICETREE_H

#include <zephyr/sys/util.h>

#if __has_include("gaugerig_devicetree.h")
#include "gaugerig_devicetree.h"
#endif

#ifndef DT_NODES
#define DT_NODES(node)
#endif

/* Every value stands in parentheses, which is how the preprocessor can tell that it is there. */
#define GR_DT_PROBE(...) ~,
#define GR_DT_IS_SET(value) GR_ZEPHYR_PICK(GR_DT_PROBE value 1, 0)
#define GR_DT_UNWRAP(value) GR_ZEPHYR_UNWRAP value
#define GR_DT_RAW(node, property) UTIL_CAT(node, UTIL_CAT(_, property))
#define GR_DT_NODE_IN(value) COND_CODE_1(GR_DT_IS_SET(value), (DT_NODELABEL(GR_DT_UNWRAP(value))), (DT_INVALID_NODE))
#define GR_DT_MISSING_DT_INVALID_NODE ~,

#define DT_NODELABEL(label) UTIL_CAT(DT_N_, label)
#define DT_ALIAS(alias) GR_DT_NODE_IN(UTIL_CAT(DT_ALIAS_, alias))
#define DT_INST(instance, compatible) GR_DT_NODE_IN(GR_DT_RAW(UTIL_CAT(DT_INST_, instance), compatible))
#define DT_DRV_INST(instance) DT_INST(instance, DT_DRV_COMPAT)
#define DT_NODE_EXISTS(node) GR_ZEPHYR_PICK(UTIL_CAT(GR_DT_MISSING_, node) 0, 1)
#define DT_NODE_HAS_STATUS_OKAY(node) DT_NODE_EXISTS(node)
#define DT_NODE_HAS_STATUS(node, status) GR_ZEPHYR_PICK(GR_DT_STATUS_##status DT_NODE_EXISTS(node), 0)
#define GR_DT_STATUS_okay ~,
#define DT_HAS_COMPAT_STATUS_OKAY(compatible) DT_NODE_EXISTS(DT_INST(0, compatible))

/* A property that is missing stays as its macro's name, so the compiler says what to define. */
#define DT_NODE_HAS_PROP(node, property) GR_DT_IS_SET(GR_DT_RAW(node, property))
#define DT_PROP_OR(node, property, fallback)                                                                           \
    COND_CODE_1(DT_NODE_HAS_PROP(node, property), (GR_DT_UNWRAP(GR_DT_RAW(node, property))), (fallback))
#define DT_PROP(node, property) DT_PROP_OR(node, property, GR_DT_RAW(node, property))
#define DT_ENUM_IDX(node, property) DT_PROP(node, property##_ENUM_IDX)
#define DT_ENUM_IDX_OR(node, property, fallback) DT_PROP_OR(node, property##_ENUM_IDX, fallback)
#define DT_REG_ADDR(node) DT_PROP(node, reg)
#define DT_BUS(node) DT_NODELABEL(DT_PROP_OR(node, bus, i2c0))
#define DT_ON_BUS(node, bus) GR_ZEPHYR_PICK(GR_DT_BUS_##bus DT_NODE_HAS_PROP(node, reg), 0)
#define GR_DT_BUS_i2c ~,

#define DT_INST_NODE_HAS_PROP(instance, property) DT_NODE_HAS_PROP(DT_DRV_INST(instance), property)
#define DT_INST_PROP(instance, property) DT_PROP(DT_DRV_INST(instance), property)
#define DT_INST_PROP_OR(instance, property, fallback) DT_PROP_OR(DT_DRV_INST(instance), property, fallback)
#define DT_INST_ENUM_IDX(instance, property) DT_ENUM_IDX(DT_DRV_INST(instance), property)
#define DT_INST_ENUM_IDX_OR(instance, property, fallback) DT_ENUM_IDX_OR(DT_DRV_INST(instance), property, fallback)
#define DT_INST_REG_ADDR(instance) DT_REG_ADDR(DT_DRV_INST(instance))
#define DT_INST_BUS(instance) DT_BUS(DT_DRV_INST(instance))
#define DT_INST_ON_BUS(instance, bus) DT_ON_BUS(DT_DRV_INST(instance), bus)
#define DT_ANY_INST_ON_BUS_STATUS_OKAY(bus) DT_INST_ON_BUS(0, bus)

/* The call comes after the choice is made, so that it may use COND_CODE_1 and its relatives itself. */
#define GR_DT_SKIP(...)
#define GR_DT_IF_INST(instance, macro) COND_CODE_1(DT_NODE_EXISTS(DT_DRV_INST(instance)), (macro), (GR_DT_SKIP))
/* clang-format off */
#define DT_INST_FOREACH_STATUS_OKAY(macro)                                                                             \
    GR_DT_IF_INST(0, macro)(0) GR_DT_IF_INST(1, macro)(1) GR_DT_IF_INST(2, macro)(2) GR_DT_IF_INST(3, macro)(3)
#define DT_INST_FOREACH_STATUS_OKAY_VARGS(macro, ...)                                                                  \
    GR_DT_IF_INST(0, macro)(0, __VA_ARGS__) GR_DT_IF_INST(1, macro)(1, __VA_ARGS__)                                    \
    GR_DT_IF_INST(2, macro)(2, __VA_ARGS__) GR_DT_IF_INST(3, macro)(3, __VA_ARGS__)
/* clang-format on */

#endif
