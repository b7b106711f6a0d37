-- The ESP-IDF shim. Codes and limits are those of the sources that docs/internals/firmware.md names.
local Sandbox = require "sandbox"
local bench = require "shim_bench"

local assert_reads_voltage, time_ms = bench.assert_reads_voltage, bench.time_ms

local OK, FAIL, NO_MEM, INVALID_ARG, INVALID_STATE, NOT_FOUND, TIMEOUT = 0, -1, 0x101, 0x102, 0x103, 0x105, 0x107
local INPUT, OUTPUT, INPUT_OUTPUT_OD = 1, 2, 7
local POSEDGE, NEGEDGE, ANYEDGE, LOW_LEVEL = 1, 2, 3, 4
local VOID = { returns = "void" }

local here = Sandbox.checkout .. "/tests/harness/shims/esp-idf"
local probe = bench.build("esp-idf", here .. "/probe.cpp")

describe("the ESP-IDF shim", function()
  local box = Sandbox.for_each_test()
  local rig, gauge, fw

  before_each(function() rig, gauge = bench.power_on() end)

  local function start_probe()
    fw = bench.boot(box:write("probe.so", probe), { [18] = gauge:pin "ALARMB" })
    rig:run "1s"
  end

  it("runs the example, which follows the cell and drops a bad CRC", function()
    local example = bench.build("esp-idf", Sandbox.checkout .. "/examples/hal/esp-idf/main.c")
    bench.assert_example_works(box:write("example.so", example),
      { kind = "bad_crc", chip = gauge, register = "cell_voltage" }, "battery: read failed: ESP_ERR_INVALID_CRC")
  end)

  describe("on the bus", function()
    before_each(function()
      start_probe()
      assert.equal(OK, fw:call("old_config", 0, 21, 22, 100000))
      assert.equal(OK, fw:call "old_install")
      assert.equal(OK, fw:call("new_bus", 1, 21))
      assert.equal(OK, fw:call("new_device", 0x0B, 100000, 0, false))
    end)

    for _, case in ipairs {
      { kind = "nack_address", old = FAIL, probe = NOT_FOUND },
      { kind = "nack_data", old = FAIL },
      { kind = "arbitration_lost", old = TIMEOUT, probe = TIMEOUT },
      { kind = "stretch", duration = "5ms", old = TIMEOUT },
      { kind = "stuck_scl", duration = "5ms", old = TIMEOUT, probe = TIMEOUT },
      { kind = "stuck_sda", old = TIMEOUT, probe = TIMEOUT },
    } do
      it(("gives each driver's code for %s, and then works"):format(case.kind), function()
        local function assert_fails(code, ...)
          rig:inject { kind = case.kind, duration = case.duration }
          assert.equal(code, fw:call(...))
          rig:run "5ms"
          assert.truthy(rig.i2c:transfer(0x0B, { 0x09 }, 3))
          assert.equal(OK, fw:call(...))
        end
        assert_fails(case.old, "old_read", 10, 3)
        assert_fails(case.old, "link_read", 0x0B, true)
        assert_fails(INVALID_STATE, "new_read", 100, 3)
        if case.probe then assert_fails(case.probe, "new_probe", 0x0B) end
      end)
    end

    local function assert_stretch_limit(within, beyond, code, ...)
      rig:inject { kind = "stretch", duration = within }
      assert_reads_voltage(...)
      rig:inject { kind = "stretch", duration = beyond }
      assert.equal(code, fw:call(...))
      rig:run "20ms"
    end

    it("lets the old driver wait ten clocks, or what i2c_set_timeout says", function()
      assert_stretch_limit("75us", "105us", TIMEOUT, "old_read", 100, 3)
      assert.equal(OK, fw:call("old_set_timeout", 0xFFFFF))
      assert_stretch_limit("13ms", "13.2ms", TIMEOUT, "old_read", 100, 3)
    end)

    it("lets the new driver wait 2 ms, or scl_wait_us", function()
      assert_stretch_limit("1.9ms", "2.1ms", INVALID_STATE, "new_read", -1, 3)
      fw:call("new_device", 0x0B, 100000, 12000, false)
      assert_stretch_limit("11.9ms", "12.1ms", INVALID_STATE, "new_read", -1, 3)
    end)

    it("ends a transfer at the caller's time-out, in whole ticks", function()
      fw:call("old_set_timeout", 0xFFFFF)
      rig:inject { kind = "stretch", duration = "12ms" }
      assert.equal(TIMEOUT, fw:call("old_read", 1, 3))
      rig:run "20ms"
      assert.equal(TIMEOUT, fw:call("old_read", 0, 3))
      assert.equal(INVALID_STATE, fw:call("new_read", 9, 3))
    end)

    it("clears a bus that it finds stuck", function()
      rig:inject { kind = "stuck_sda" }
      assert.same({ nil, "bus_stuck" }, { rig.i2c:transfer(0x0B, { 0x09 }, 3) })
      assert_reads_voltage("old_read", 10, 3)
    end)

    it("passes over a NACK when told to", function()
      assert_reads_voltage("link_read", 0x0B, false)
      assert.equal(OK, fw:call("link_read", 0x50, false))
      assert.same({ 0xFF, 0xFF, 0xFF }, fw:get("reply", "bytes"))
      fw:call("new_device", 0x50, 100000, 0, true)
      assert.equal(OK, fw:call "new_receive")
      fw:call("new_device", 0x50, 100000, 0, false)
      assert.equal(INVALID_STATE, fw:call "new_receive")
    end)

    it("writes, and shows a command link a rewritten reply", function()
      assert.equal(OK, fw:call("old_write", "\x09", 1))
      assert.same({ 0x09 }, bench.last_transfer().written)
      rig.i2c:on_reply(function() return { 1, 2, 3 } end)
      assert.equal(OK, fw:call("link_read", 0x0B, true))
      assert.same({ 1, 2, 3 }, fw:get("reply", "bytes"))
    end)

    it("runs each device at its own speed", function()
      fw:call("new_device", 0x0B, 400000, 0, false)
      assert.near(0.17, time_ms("new_read", -1, 3), 0.03)
      assert.near(0.6, time_ms("old_read", 10, 3), 0.03)
    end)

    it("refuses bad arguments to the old driver", function()
      assert.equal(INVALID_ARG, fw:call("old_config", 2, 21, 22, 100000))
      assert.equal(INVALID_ARG, fw:call("old_config", 0, 21, 21, 100000))
      assert.equal(INVALID_ARG, fw:call("old_config", 0, 34, 22, 100000))
      assert.equal(INVALID_ARG, fw:call("old_config", 0, 21, 22, 4000001))
      assert.equal(INVALID_ARG, fw:call("old_set_timeout", 0x100000))
      assert.equal(INVALID_ARG, fw:call("old_read", 10, 0))
      assert.equal(INVALID_ARG, fw:call("old_write", 0, 1))
      assert.equal(OK, fw:call("fill_static_link", 5))
      assert.equal(NO_MEM, fw:call("fill_static_link", 7))
      assert.equal(FAIL, fw:call "old_install")
      assert.equal(OK, fw:call "old_delete")
      assert.equal(INVALID_STATE, fw:call("old_read", 10, 3))
    end)

    it("refuses bad arguments to the new driver", function()
      assert.equal(INVALID_ARG, fw:call("new_read", 100, 0))
      assert.equal(INVALID_ARG, fw:call("new_bus", 2, 21))
      assert.equal(INVALID_ARG, fw:call("new_bus", 0, 34))
      assert.equal(INVALID_STATE, fw:call("new_bus", 1, 21))
      assert.equal(OK, fw:call("new_bus", -1, 21))
      assert.equal(NOT_FOUND, fw:call("new_bus", -1, 21))
      assert.equal(INVALID_ARG, fw:call("new_device", 0x0B, 0, 0, false))
      assert.equal(INVALID_ARG, fw:call("new_read", 100, 3))
    end)
  end)

  describe("with pins", function()
    before_each(function()
      start_probe()
      fw:pin(4):set(1)
    end)

    local function watch(type, limit)
      fw:call("pin_config", 4, INPUT, 0, type)
      assert.equal(INVALID_STATE, fw:call("watch", limit))
      assert.equal(OK, fw:call("gpio_install_isr_service", 0))
      assert.equal(INVALID_STATE, fw:call("gpio_install_isr_service", 0))
      assert.equal(OK, fw:call("watch", limit))
    end

    local function pulse() return bench.pulse(4) end

    it("drives an output, which reads as 0", function()
      fw:call("pin_config", 5, OUTPUT, 0, 0)
      fw:call("gpio_set_level", 5, 1)
      assert.same({ 1, 0 }, { fw:pin(5):get(), (fw:call("gpio_get_level", 5)) })
    end)

    it("reads pull-ups and open drains", function()
      fw:call("pin_config", 19, INPUT, 1, 0)
      assert.equal(1, fw:call("gpio_get_level", 19))
      for pin, released_level in pairs { [5] = 0, [18] = 1 } do
        fw:call("pin_config", pin, INPUT_OUTPUT_OD, 0, 0)
        assert.equal(0, fw:call("gpio_get_level", pin))
        fw:call("gpio_set_level", pin, 1)
        assert.equal(released_level, fw:call("gpio_get_level", pin))
      end
    end)

    it("refuses pins that the ESP32 lacks or cannot drive", function()
      assert.equal(INVALID_ARG, fw:call("pin_config", 24, INPUT, 0, 0))
      assert.equal(INVALID_ARG, fw:call("pin_config", 34, OUTPUT, 0, 0))
      assert.equal(OK, fw:call("pin_config", 34, INPUT, 0, 0))
      assert.equal(INVALID_ARG, fw:call("gpio_set_level", -1, 1))
    end)

    for type, counts in ipairs { [POSEDGE] = { 0, 1 }, [NEGEDGE] = { 1, 1 }, [ANYEDGE] = { 1, 2 } } do
      it(("calls the handler for interrupt type %d until it is removed"):format(type), function()
        watch(type, 0)
        assert.same(counts, pulse())
        fw:call("gpio_isr_handler_remove", 4)
        assert.equal(counts[2], pulse()[2])
      end)
    end

    it("repeats a level interrupt until it is disabled, even if the level came first", function()
      watch(LOW_LEVEL, 3)
      assert.same({ 3, 3 }, pulse())
      fw:pin(4):set(0)
      fw:call("watch", 5)
      assert.equal(5, fw:get "interrupt_count")
    end)

    it("holds an interrupt until the outer critical section ends", function()
      watch(NEGEDGE, 0)
      for _, name in ipairs { "enter", "enter", "leave" } do fw:call(name, VOID) end
      assert.same({ 0, 0 }, pulse())
      fw:call("leave", VOID)
      assert.equal(1, fw:get "interrupt_count")
    end)

    it("queues items from a handler in order, and drops what does not fit", function()
      watch(NEGEDGE, 0)
      for _ = 1, 3 do pulse() end
      assert.same({ 1, 2, -1 }, { fw:call("receive", 0), fw:call("receive", 0), (fw:call("receive", 3)) })
    end)

    it("ends a wait when the chip's alarm comes", function()
      rig, gauge = bench.power_on(10)
      fw = bench.boot(box:write("probe.so", probe), { [4] = gauge:pin "ALARMB" })
      rig:run "1s"
      watch(NEGEDGE, 0)
      gauge:write(0x0B, 0x2D2D)
      gauge:write(0x15, 1)
      gauge:write(0x14, 4000)
      assert.equal(0, fw:get "interrupt_count")
      local took_ms, count = time_ms("receive", 5000)
      assert.equal(1, count)
      assert.truthy(took_ms < 20000)
    end)
  end)

  describe("in FreeRTOS", function()
    before_each(start_probe)

    it("runs tasks in turn, and says when one is kept waiting", function()
      assert.truthy(fw:output():find '^one runs\n.*task "two" will not start until "one" .*\ntwo runs')
    end)

    it("ends delays on a 10 ms tick", function()
      rig:run "4ms"
      assert.near(26, time_ms("vTaskDelay", 3), 0.1)
      assert.equal(103, fw:call "xTaskGetTickCount")
      assert.near(300, time_ms "work_in_periods", 0.1)
      assert.near(1330000, fw:call("esp_timer_get_time", { returns = "int64" }), 100)
    end)

    it("lets only a recursive mutex be taken twice", function()
      assert.near(50, time_ms "print_mutexes", 0.1)
      assert.equal("101011110", fw:output():match "%d+$")
    end)

    it("logs by tag and level", function()
      fw:call("print_logs", VOID)
      assert.equal("W (1000) loud: ESP_ERR_INVALID_CRC\nI (1000) loud: 01 ab\n", fw:output():match "two runs\n(.*)")
    end)
  end)

  it("fails a test whose ESP_ERROR_CHECK fails, or that blocks in a critical section", function()
    box:write("probe.so", probe)
    box:write("dies.lua", [[
      local function probe()
        local rig = require("gaugerig").new()
        local fw = rig:firmware "probe.so"
        rig:run "1s"
        return fw
      end
      it("checks", function() probe():call("check", 0x107) end)
      it("blocks", function() local fw = probe(); fw:call "enter"; fw:call("vTaskDelay", 1) end)
    ]])
    local output = box:expect(1, "run", "dies.lua")
    assert.truthy(output:find "ESP_ERROR_CHECK failed: esp_err_t 0x107 %(ESP_ERR_TIMEOUT%)", output)
    assert.truthy(output:find "cannot block" and output:find "0 passed, 2 failed", output)
  end)
end)
