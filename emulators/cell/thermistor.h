/* An NTC thermistor, by the B-constant equation. */
#ifndef GR_CELL_THERMISTOR_H
#define GR_CELL_THERMISTOR_H

#define GR_THERMISTOR_OPEN_OHM 1e9

typedef struct gr_thermistor {
    double r25_ohm, b_k;
} gr_thermistor;

double gr_thermistor_ohm(gr_thermistor thermistor, double temp_c);

/* What a reader who assumes this thermistor makes of a resistance. Finite for any input. */
double gr_thermistor_temp_c(gr_thermistor thermistor, double resistance_ohm);

#endif
