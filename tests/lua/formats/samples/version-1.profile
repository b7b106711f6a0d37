gaugerig-profile 1
# Version 1 of the format, which every later release must open.

capacity_mah  100
charge_mv     4200
temp_c        25
fast_rc_s     20
fast_rc_mohm  500
slow_rc_s     300
slow_rc_mohm  250

soc_pct   ocv_mv  series_mohm
      0   3200.0         2000
     50   3700.0         1000
    100   4200.0         1000
