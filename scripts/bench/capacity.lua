-- UM-B-075 section 6.9: the capacity that the product can use.
local setup = require "setup"

it("measures the capacity #bench", function()
  print(("%.2f mAh down to %g mV at %g mA"):format(setup.measure_capacity(), setup.cut_off_mv, setup.high_ma))
end)
