#include "ads7142/converter.h"

#include "unit.h"

static ads_converter random_sequence(gr_random *random) {
    ads_converter converter = {0};
    uint8_t *value = converter.value;
    value[ADS_OPMODE_SEL] = (uint8_t)(ADS_MODE_AUTONOMOUS + (unit_below(random, 4) == 0));
    value[ADS_BUFFER_MODE] = (uint8_t)unit_below(random, 8);
    value[ADS_SEQUENCE_CHANNELS] = (uint8_t)(1 + unit_below(random, 3));
    value[ADS_ALERT_CHANNELS] = (uint8_t)unit_below(random, 4);
    value[ADS_EVENT_COUNT] = (uint8_t)(unit_below(random, 16) << 4);
    value[ADS_COMPARATOR_EN] = 1;
    value[ADS_ACC_EN] = ADS_ACCUMULATOR_ON;
    for (size_t channel = 0; channel < ADS_CHANNEL_COUNT; channel++) {
        value[ADS_THRESHOLDS + 4 * channel] = 80;
        value[ADS_THRESHOLDS + 4 * channel + 2] = 20;
        value[ADS_HYSTERESIS + channel] = (uint8_t)unit_below(random, 30);
    }
    gr_ads_converter_start(&converter);
    return converter;
}

static void check_alike(const ads_converter *a, const ads_converter *b) {
    ck_assert_mem_eq(a->value, b->value, sizeof a->value);
    ck_assert(a->running == b->running && a->stored_count == b->stored_count);
    for (size_t i = 0; i < a->stored_count; i++) {
        const ads_sample x = a->buffer[(a->oldest + i) % ADS_BUFFER_WORDS];
        const ads_sample y = b->buffer[(b->oldest + i) % ADS_BUFFER_WORDS];
        ck_assert(x.code == y.code && x.channel == y.channel);
    }
}

SEEDED_TEST(skipping_conversions_gives_what_taking_each_one_gives, 20) {
    gr_random random = {(uint64_t)_i};
    for (int sequence = 0; sequence < 50; sequence++) {
        ads_converter skipping = random_sequence(&random);
        ads_converter stepping = skipping;
        for (int change = 0; change < 10 && stepping.running; change++) {
            const size_t channel = unit_below(&random, 2);
            skipping.input_code[channel] = stepping.input_code[channel] = (uint16_t)unit_below(&random, 100);
            const unsigned count = unit_below(&random, change % 2 ? 300 : 20);
            const unsigned predicted = gr_ads_converter_until_pins_change(&skipping);
            const bool alerted = ads_alerts(&stepping);

            unsigned changed_at = 0;
            for (unsigned i = 1; i <= count && stepping.running; i++) {
                gr_ads_converter_step(&stepping);
                if (!changed_at && (!stepping.running || ads_alerts(&stepping) != alerted)) changed_at = i;
            }
            gr_ads_converter_advance(&skipping, count);
            ck_assert_uint_eq(changed_at, predicted <= count ? predicted : 0);
            check_alike(&skipping, &stepping);
        }
    }
}
END_TEST
