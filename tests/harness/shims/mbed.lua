local Sandbox = require "sandbox"
local bench = require "shim_bench"
local expect = require "expect"

local run, time_ms, last_transfer = bench.call_void, bench.time_ms, bench.last_transfer

-- From Mbed OS's I2C.h and I2C.cpp.
local SUCCESS, FAILURE = 0, 1
local NACK, ACK, TIMEOUT = 0, 1, 2
local pin = { NC = -1, D2 = 130, D3 = 131, D14 = 142, LED1 = 150 }
local VOID = { returns = "void" }

local probe = bench.build("mbed", Sandbox.checkout .. "/tests/harness/shims/mbed/probe.cpp",
  "-DMBED_CONF_MBED_TRACE_ENABLE=1")

describe("cc --hal mbed", function()
  local box = Sandbox.for_each_test()
  local rig, cell, gauge, fw

  before_each(function() rig, gauge, cell = bench.power_on() end)

  local function load_probe()
    rig:run "100ms"
    fw = bench.boot(box:write("probe.so", probe), { [0] = gauge:pin "ALARMB" })
    rig:run "1ms" -- for the global constructors
  end

  it("runs the example, which follows the cell and drops a corrupt reading", function()
    local example = bench.build("mbed", Sandbox.checkout .. "/examples/hal/mbed/main.cpp")
    bench.assert_example_works(box:write("example.so", example),
      { kind = "flip_bit", register = "cell_voltage", bit = 7 })
  end)

  ---A death fails the test that sees it, so these steps go in a run of their own.
  local function expect_death(reason, steps)
    box:write("probe.so", probe)
    box:write("death.lua", ([[it("dies", function()
      local rig = require("gaugerig").new()
      local fw, void = rig:firmware "probe.so", { returns = "void" }
      rig:run "1ms"
      %s
      rig:run "1ms"
    end)]]):format(steps))
    local output = box:expect(1, "run", "death.lua")
    expect.contains(output, "the firmware aborted")
    expect.contains(output, reason)
  end

  describe("I2C", function()
    before_each(load_probe)

    it("reads with a repeated START, at its frequency", function()
      gauge:set { stretch = "0s" }
      assert.near(57 / 100, time_ms "read_voltage", 0.02)
      bench.assert_voltage_read()
      run("set_speed", 400000)
      assert.near(57 / 400, time_ms "read_voltage", 0.02)
    end)

    it("writes a message", function()
      assert.equal(SUCCESS, fw:call("send", "\x0B\x2D\x2D\x7B", 4, false))
      assert.equal(0x2D2D, gauge:peek "apa")
    end)

    it("reads byte by byte", function()
      assert.same({ ACK, ACK, ACK }, { fw:call("start", 0x16), fw:call("put", 0x09), fw:call("start", 0x17) })
      local bytes = { fw:call("get", 1), fw:call("get", 1), fw:call("get", 0) }
      run "stop"
      assert.same({ { 0x09 }, bytes }, { last_transfer().written, last_transfer().reply })
      assert.near(cell:state().voltage_mv, bytes[1] | bytes[2] << 8, 5)
    end)

    local at_start = { nack_address = NACK, stuck_sda = TIMEOUT, stuck_scl = TIMEOUT, arbitration_lost = TIMEOUT }
    for _, kind in ipairs { "nack_address", "nack_data", "stuck_sda", "stuck_scl", "arbitration_lost" } do
      it("fails a message on " .. kind, function()
        local fault = rig:inject { kind = kind }
        assert.equal(FAILURE, fw:call("send", "\x09", 1, true))
        fault:clear()
        assert.equal(SUCCESS, fw:call "read_voltage")
      end)

      it("fails a byte on " .. kind, function()
        rig:inject { kind = kind }
        assert.equal(at_start[kind] or ACK, fw:call("start", 0x16))
        if not at_start[kind] then assert.equal(NACK, fw:call("put", 0x09)) end
        run "stop"
      end)
    end

    it("allows a stretch 24 ms for each byte and the address", function()
      rig:inject { kind = "stretch", duration = "90ms" }
      assert.equal(SUCCESS, fw:call "read_voltage")
      rig:inject { kind = "stretch", duration = "200ms" }
      local taken_ms, result = time_ms "read_voltage"
      assert.equal(FAILURE, result)
      assert.near(96, taken_ms, 1)
    end)

    it("gives -1 for a byte that is stretched too long", function()
      rig:inject { kind = "stretch", direction = "read" }
      assert.same({ ACK, ACK, ACK }, { fw:call("start", 0x16), fw:call("put", 0x09), fw:call("start", 0x17) })
      assert.equal(-1, fw:call("get", 1))
      run "stop"
    end)

    it("frees SDA when it is constructed, or by nine clocks made by hand", function()
      rig:inject { kind = "stuck_sda", times = 1 }
      assert.same({ FAILURE, FAILURE }, { fw:call "read_voltage", fw:call "read_voltage" })
      run("construct", pin.D14)
      assert.equal(SUCCESS, fw:call "read_voltage")
      rig:inject { kind = "stuck_sda" }
      assert.same({ FAILURE, 9, SUCCESS }, { fw:call "read_voltage", fw:call "free_bus", fw:call "read_voltage" })
    end)

    it("refuses a negative length", function()
      assert.same({ FAILURE, FAILURE }, { fw:call("send", "", -1, false), fw:call("receive", -1) })
      assert.same({}, rig:transfers())
    end)
  end)

  describe("misuse of I2C", function()
    it("dies of a frequency of 0", function() expect_death("not at 0 Hz", 'fw:call("set_speed", 0, void)') end)
    it("dies of a pin that is NC", function() expect_death("one is NC", 'fw:call("construct", -1, void)') end)

    it("dies in an interrupt handler", function()
      expect_death("in an interrupt handler", ('fw:call("read_on_fall", void) fw:pin(%d):set(0)'):format(pin.D2))
    end)
  end)

  describe("pins", function()
    before_each(load_probe)

    local function press(...)
      for _, level in ipairs { ... } do
        fw:pin(pin.D2):set(level)
        rig:run "1ms"
      end
      return { fw:call "rise_count", fw:call "fall_count" }
    end

    it("drive and read wires", function()
      assert.equal(1, fw:pin(pin.LED1):get())
      run "toggle"
      assert.equal(0, fw:pin(pin.LED1):get())
      assert.same({ 1, 0 }, { fw:call("read_pin", pin.D3, true), fw:call("read_pin", pin.NC, true) })
      assert.same({ 0, 0 }, { fw:call("pull_alarm", true), gauge:pin("ALARMB"):get() })
      assert.equal(1, fw:call("pull_alarm", false))
    end)

    it("call the handler of each edge", function()
      run("listen", true, true)
      assert.same({ 1, 2 }, press(0, 1, 0))
      run("listen", true, false)
      assert.same({ 2, 2 }, press(1, 0))
      run("listen", false, true)
      assert.same({ 2, 3 }, press(1, 0))
    end)

    it("lose an edge while disabled", function()
      run("listen", false, true)
      run("enable", false)
      press(0, 1)
      run("enable", true)
      assert.same({ 0, 1 }, press(0))
    end)

    it("keep an edge until the outermost critical section ends", function()
      run("listen", false, true)
      for _, enter in ipairs { true, true, false } do run("critical", enter) end
      assert.same({ 0, 0 }, press(0))
      run("critical", false)
      assert.same({ 0, 1 }, press())
    end)
  end)

  it("waits and measures time", function()
    load_probe()
    assert.near(1999, time_ms("sleep_until_ms", 2000, VOID), 1)
    assert.near(0, time_ms("sleep_until_ms", 1000, VOID), 0.1)
    assert.near(1052.5, time_ms("wait_each_way", VOID), 0.05)
    assert.near(6000, fw:call("time_two_laps_us", false), 10)
    assert.near(3000, fw:call("time_two_laps_us", true), 10)
  end)

  it("traces after mbed_trace_init", function()
    load_probe()
    run "trace"
    assert.equal("[INFO][test]: got 01:ab\n", fw:output())
  end)
end)
