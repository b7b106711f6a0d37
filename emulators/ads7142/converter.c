#include "ads7142/converter.h"

#define LONGEST_RUN 16 /* the largest event count */
#define ACCUMULATED_CONVERSIONS 16

/* By then each channel has finished counting events and the buffer has filled, so more conversions only repeat. */
#define SETTLING_CONVERSIONS (ADS_CHANNEL_COUNT * LONGEST_RUN + ADS_BUFFER_WORDS)

void gr_ads_converter_start(ads_converter *converter) {
    uint8_t *value = converter->value;
    const bool one_input =
        value[ADS_INPUT_CONFIG] == ADS_GROUND_SENSE || value[ADS_INPUT_CONFIG] == ADS_PSEUDO_DIFFERENTIAL;
    converter->mode = value[ADS_OPMODE_SEL];
    converter->buffer_mode = value[ADS_BUFFER_MODE];
    converter->channels = value[ADS_SEQUENCE_CHANNELS];
    converter->failed = converter->channels == 0 || (one_input && converter->channels != 1);
    converter->running = !converter->failed;
    converter->alerted = false;
    converter->next_channel = converter->channels == 2;
    converter->conversion_count = 0;
    converter->oldest = converter->stored_count = converter->read_count = 0;
    value[ADS_ACCUMULATOR_STATUS] = 0;
    for (size_t channel = 0; channel < ADS_CHANNEL_COUNT; channel++) {
        converter->high_run[channel] = converter->low_run[channel] = 0;
        value[ADS_ACCUMULATORS + 2 * channel] = value[ADS_ACCUMULATORS + 2 * channel + 1] = 0;
    }
}

static int level_of(const ads_converter *converter, unsigned code) {
    const bool negative = converter->value[ADS_INPUT_CONFIG] == ADS_PSEUDO_DIFFERENTIAL && code >= 0x800;
    return negative ? (int)code - 0x1000 : (int)code;
}

static int threshold(const ads_converter *converter, size_t index) {
    const uint8_t *pair = &converter->value[ADS_THRESHOLDS + 2 * index];
    return level_of(converter, pair[0] | (unsigned)pair[1] << 8);
}

typedef struct {
    bool high, low;
} trips;

static trips compare(const ads_converter *converter, uint8_t channel) {
    const uint8_t *value = converter->value;
    if (!value[ADS_COMPARATOR_EN] || !(value[ADS_ALERT_CHANNELS] >> channel & 1)) return (trips){false, false};
    const int level = level_of(converter, converter->input_code[channel]);
    const int hysteresis = value[ADS_HYSTERESIS + channel];
    return (trips){
        level >= threshold(converter, 2 * (size_t)channel) - (converter->high_run[channel] ? hysteresis : 0),
        level <= threshold(converter, 2 * (size_t)channel + 1) + (converter->low_run[channel] ? hysteresis : 0),
    };
}

/* True if the event count is reached. */
static bool count_event(ads_converter *converter, uint8_t *run, bool tripped, size_t flags, uint8_t channel) {
    if (!tripped) *run = 0;
    else if (*run < LONGEST_RUN) ++*run;
    if (*run <= converter->value[ADS_EVENT_COUNT] >> 4) return false;

    if (!ads_alerts(converter)) converter->value[ADS_ALERT_CHANNEL] = (uint8_t)(channel << 4);
    converter->value[flags] |= (uint8_t)(1U << channel);
    return true;
}

static void store(ads_converter *converter, ads_sample sample, bool alert) {
    const uint8_t mode = converter->buffer_mode;
    converter->alerted |= alert;
    if (mode == ADS_POST_ALERT && !converter->alerted) return;

    converter->buffer[(converter->oldest + converter->stored_count) % ADS_BUFFER_WORDS] = sample;
    if (converter->stored_count < ADS_BUFFER_WORDS) converter->stored_count++;
    else converter->oldest = (uint8_t)((converter->oldest + 1) % ADS_BUFFER_WORDS);

    const bool stops_when_full = mode == ADS_START_BURST || mode == ADS_POST_ALERT;
    if ((stops_when_full && converter->stored_count == ADS_BUFFER_WORDS) || (mode == ADS_PRE_ALERT && alert))
        converter->running = false;
}

static void accumulate(ads_converter *converter, ads_sample sample) {
    const unsigned rounds = ++converter->conversion_count / (converter->channels == 3 ? 2U : 1U);
    if (rounds == ACCUMULATED_CONVERSIONS) converter->running = false;
    if (converter->value[ADS_ACC_EN] != ADS_ACCUMULATOR_ON) return;

    uint8_t *pair = &converter->value[ADS_ACCUMULATORS + 2 * sample.channel];
    const int sum = (pair[0] | pair[1] << 8) + level_of(converter, sample.code);
    pair[0] = (uint8_t)sum;
    pair[1] = (uint8_t)((unsigned)sum >> 8);
    converter->value[ADS_ACCUMULATOR_STATUS] = (uint8_t)(rounds < 15 ? rounds : 15);
}

ads_sample gr_ads_converter_step(ads_converter *converter) {
    const uint8_t channel = converter->running ? converter->next_channel : 0;
    const ads_sample sample = {converter->input_code[channel], channel};
    const trips tripped = compare(converter, channel);
    const bool high = count_event(converter, &converter->high_run[channel], tripped.high, ADS_HIGH_FLAGS, channel);
    const bool low = count_event(converter, &converter->low_run[channel], tripped.low, ADS_LOW_FLAGS, channel);
    if (!converter->running) return sample;

    if (converter->channels == 3) converter->next_channel ^= 1;
    if (converter->mode == ADS_MODE_AUTONOMOUS) store(converter, sample, high || low);
    if (converter->mode == ADS_MODE_HIGH_PRECISION) accumulate(converter, sample);
    return sample;
}

/* Nothing is tripped and nothing will end the sequence, so only the buffer's last words can differ. */
static bool is_quiet(const ads_converter *converter) {
    const bool ends = converter->mode != ADS_MODE_AUTONOMOUS || converter->buffer_mode == ADS_START_BURST ||
                      (converter->buffer_mode == ADS_POST_ALERT && converter->alerted);
    for (uint8_t channel = 0; channel < ADS_CHANNEL_COUNT && !ends; channel++) {
        const trips tripped = compare(converter, channel);
        if ((converter->channels >> channel & 1) && (tripped.high || tripped.low)) return false;
    }
    return !ends;
}

void gr_ads_converter_advance(ads_converter *converter, uint64_t count) {
    /* An even number is left out, which keeps the channels in step. */
    const uint64_t enough = is_quiet(converter) ? ADS_BUFFER_WORDS : SETTLING_CONVERSIONS;
    if (count > enough) count = enough + count % 2;
    for (; count > 0 && converter->running; count--) gr_ads_converter_step(converter);
}

unsigned gr_ads_converter_until_pins_change(const ads_converter *converter) {
    if (is_quiet(converter)) return 0;
    ads_converter ahead = *converter;
    for (unsigned count = 1; count <= SETTLING_CONVERSIONS; count++) {
        gr_ads_converter_step(&ahead);
        if (!ahead.running || ads_alerts(&ahead) != ads_alerts(converter)) return count;
    }
    return 0;
}
