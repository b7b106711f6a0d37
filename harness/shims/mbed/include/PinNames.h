// The names of several boards. Each value is a firmware pin number.
#ifndef GAUGERIG_MBED_PINNAMES_H
#define GAUGERIG_MBED_PINNAMES_H

enum PinName : int {
    NC = -1,
    // clang-format off
    PA_0 = 0, PA_1, PA_2, PA_3, PA_4, PA_5, PA_6, PA_7,
    PA_8, PA_9, PA_10, PA_11, PA_12, PA_13, PA_14, PA_15,
    PB_0 = 16, PB_1, PB_2, PB_3, PB_4, PB_5, PB_6, PB_7,
    PB_8, PB_9, PB_10, PB_11, PB_12, PB_13, PB_14, PB_15,
    PC_0 = 32, PC_1, PC_2, PC_3, PC_4, PC_5, PC_6, PC_7,
    PC_8, PC_9, PC_10, PC_11, PC_12, PC_13, PC_14, PC_15,
    PD_0 = 48, PD_1, PD_2, PD_3, PD_4, PD_5, PD_6, PD_7,
    PD_8, PD_9, PD_10, PD_11, PD_12, PD_13, PD_14, PD_15,
    PE_0 = 64, PE_1, PE_2, PE_3, PE_4, PE_5, PE_6, PE_7,
    PE_8, PE_9, PE_10, PE_11, PE_12, PE_13, PE_14, PE_15,
    PF_0 = 80, PF_1, PF_2, PF_3, PF_4, PF_5, PF_6, PF_7,
    PF_8, PF_9, PF_10, PF_11, PF_12, PF_13, PF_14, PF_15,
    PG_0 = 96, PG_1, PG_2, PG_3, PG_4, PG_5, PG_6, PG_7,
    PG_8, PG_9, PG_10, PG_11, PG_12, PG_13, PG_14, PG_15,
    PH_0 = 112, PH_1, PH_2, PH_3, PH_4, PH_5, PH_6, PH_7,
    PH_8, PH_9, PH_10, PH_11, PH_12, PH_13, PH_14, PH_15,
    D0 = 128, D1, D2, D3, D4, D5, D6, D7, D8, D9, D10, D11, D12, D13, D14, D15,
    A0 = 144, A1, A2, A3, A4, A5,
    LED1 = 150, LED2, LED3, LED4, BUTTON1,
    p0 = 160, p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15,
    p16, p17, p18, p19, p20, p21, p22, p23, p24, p25, p26, p27, p28, p29, p30, p31,
    // clang-format on
    I2C_SDA = D14,
    I2C_SCL = D15,
    USER_BUTTON = BUTTON1,
};

enum PinMode { PullNone, PullUp, PullDown, OpenDrain, PullDefault = PullNone };
enum PinDirection { PIN_INPUT, PIN_OUTPUT };

#endif
