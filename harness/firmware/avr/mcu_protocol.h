/*
 * The seam between the rig and a processor core in another executable, whose standard input is a socket. The rig sends
 * a gr_mcu_image and its bytes. Then each gr_mcu_order is answered by one gr_mcu_event.
 */
#ifndef GR_FIRMWARE_AVR_MCU_PROTOCOL_H
#define GR_FIRMWARE_AVR_MCU_PROTOCOL_H

#include <stdint.h>

#define GR_MCU_PIN_COUNT 64
#define GR_MCU_TEXT_SIZE 128

typedef struct gr_mcu_image {
    uint32_t clock_hz, flash_size, eeprom_size;
} gr_mcu_image;

typedef enum gr_mcu_answer { GR_MCU_NO_ANSWER, GR_MCU_ACK, GR_MCU_NACK, GR_MCU_LOST_BUS } gr_mcu_answer;

/* Run until the time given, or until the outside must know of something. Times count from the last reset order. */
typedef struct gr_mcu_order {
    uint64_t until_ns;
    uint64_t input_mask, input_levels; /* the pins that something outside drives */
    uint8_t reset;
    uint8_t sda, scl;
    uint8_t answer, byte; /* a gr_mcu_answer to the last bus step, which takes effect at until_ns */
} gr_mcu_order;

typedef enum gr_mcu_step {
    GR_MCU_NO_STEP,
    GR_MCU_ADDRESS, /* with its START */
    GR_MCU_WRITE,
    GR_MCU_READ,
    GR_MCU_STOP,
    GR_MCU_LET_GO,  /* the controller was switched off or reset; it wants no answer, nor does the next */
    GR_MCU_CLOCKED, /* SCL was pulsed by hand */
    GR_MCU_CRASHED, /* the text says why */
} gr_mcu_step;

typedef struct gr_mcu_event {
    uint64_t time_ns;
    uint64_t output_mask, output_levels, pull_up_mask;
    uint32_t speed_hz;
    uint8_t step, byte;
    uint8_t text_length;
    char text[GR_MCU_TEXT_SIZE]; /* from the UART */
} gr_mcu_event;

#endif
