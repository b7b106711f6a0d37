local bench = require "bench"

local ZERO_C = bench.ZERO_C

describe("LC709205F temperature", function()
  it("comes from TSENSE1 in 0.1 K, and stops at the ends of its range", function()
    local rig, cell, gauge = bench.running()
    for temp_c, reading in pairs { [-40] = 0x0980, [-30] = 0x0980, [0] = 0x0AAC, [37.5] = 3107, [95] = 0x0DCC } do
      cell:set { temp_c = temp_c }
      rig:run "3s"
      assert.equal(reading, gauge:read "cell_temperature", temp_c)
    end
  end)

  it("is wrong with the wrong B constant, as it would be on a board", function()
    -- A B = 3950 part at 0 C has 33.62 kOhm. Read as B = 3380, that is -3.8 C.
    local rig, _, gauge = bench.running { temp_c = 0, thermistor_b_k = 3950 }
    assert.equal(ZERO_C - 38, gauge:read "cell_temperature")
    gauge:write("tsense1_thermistor_b", 3950)
    rig:run "3s"
    assert.equal(ZERO_C, gauge:read "cell_temperature")
  end)

  it("reads an open thermistor as cold and a shorted one as hot", function()
    local rig, cell, gauge = bench.running { thermistor = "open" }
    assert.equal(0x0980, gauge:read "cell_temperature")
    cell:set { thermistor = "shorted" }
    rig:run "3s"
    assert.equal(0x0DCC, gauge:read "cell_temperature")
  end)

  it("reads hot through a capacitor until APT gives it time, by equation 2", function()
    -- 5 kOhm and 4.7 nF charge to 80.5 % in 38.4 us, which looks like 6.74 kOhm: 35.8 C.
    local rig, _, gauge = bench.running { thermistor_capacitor_nf = 4.7 }
    assert.near(ZERO_C + 358, gauge:read "cell_temperature", 1)
    gauge:write("apt", 2000)
    rig:run "3s"
    assert.equal(ZERO_C + 250, gauge:read "cell_temperature")
  end)

  it("comes from the host while TSENSE1 is off, and steers RSOC", function()
    local rig, _, gauge = bench.running()
    gauge:write("status_bit", 0)
    gauge:write("cell_temperature", ZERO_C - 200)
    rig:run "10s"
    assert.equal(ZERO_C - 200, gauge:read "cell_temperature")
    assert.is_true(gauge:read "rsoc" < 58)
  end)

  it("comes from TSENSE2 for the ambient, with its own B constant and switch", function()
    local rig, _, gauge = bench.running({}, { ambient_c = 0, ambient_thermistor_b_k = 3950 })
    assert.equal(0x0BA6, gauge:read "ambient_temperature")
    gauge:write("status_bit", 3)
    rig:run "3s"
    assert.equal(ZERO_C - 38, gauge:read "ambient_temperature")
    gauge:write("tsense2_thermistor_b", 3950)
    gauge:set { ambient_c = 40 }
    rig:run "3s"
    assert.same({ ZERO_C + 400, ZERO_C + 250 }, { gauge:read "ambient_temperature", gauge:read "cell_temperature" })
  end)
end)
