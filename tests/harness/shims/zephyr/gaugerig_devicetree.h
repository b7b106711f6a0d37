#define DT_NODES(node) node(first) node(broken)

#define DT_INST_0_test_sensor (first)
#define DT_N_first_reg (0x0B)
#define DT_N_first_offset_mv (7)
#define DT_N_first_alarm_gpios (gpio1, 2, GPIO_ACTIVE_LOW)

#define DT_INST_1_test_sensor (broken)
#define DT_N_broken_reg (0x0C)
#define DT_N_broken_bus (i2c1)

#define DT_ALIAS_battery (first)
#define DT_N_i2c1_clock_frequency (400000)
