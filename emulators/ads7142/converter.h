/* The chip's digital side, one conversion at a time. It knows nothing of time, so a copy can be run ahead. */
#ifndef GR_ADS7142_CONVERTER_H
#define GR_ADS7142_CONVERTER_H

#include "ads7142/registers.h"

#define ADS_BUFFER_WORDS 16
#define ADS_CHANNEL_COUNT 2

typedef struct ads_sample {
    uint16_t code;
    uint8_t channel;
} ads_sample;

typedef struct ads_converter {
    uint8_t value[ADS_CODE_COUNT];
    uint16_t input_code[ADS_CHANNEL_COUNT];

    /* The sequence, as it was set up when it started. */
    bool running, failed, alerted;
    uint8_t mode, buffer_mode, channels, next_channel;
    unsigned conversion_count; /* for the accumulator */

    ads_sample buffer[ADS_BUFFER_WORDS];
    uint8_t oldest, stored_count, read_count;
    uint8_t high_run[ADS_CHANNEL_COUNT], low_run[ADS_CHANNEL_COUNT]; /* conversions in a row that were tripped */
} ads_converter;

/* Sets failed, and does not run, if the enabled channels do not exist. */
void gr_ads_converter_start(ads_converter *converter);

/* Takes the sequence's next channel, or channel 0 outside a sequence. */
ads_sample gr_ads_converter_step(ads_converter *converter);

/* Any number of conversions of an unchanging input, in bounded work. */
void gr_ads_converter_advance(ads_converter *converter, uint64_t count);

/* How many conversions of an unchanging input until ALERT or BUSY changes; 0 if neither ever does. */
unsigned gr_ads_converter_until_pins_change(const ads_converter *converter);

static inline bool ads_alerts(const ads_converter *converter) {
    return (converter->value[ADS_LOW_FLAGS] | converter->value[ADS_HIGH_FLAGS]) & converter->value[ADS_ALERT_CHANNELS];
}

static inline bool ads_is_self_timed(const ads_converter *converter) {
    return converter->running && converter->mode >= ADS_MODE_AUTONOMOUS;
}

#endif
