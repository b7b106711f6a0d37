local Sandbox = require "sandbox"
local bench = require "shim_bench"
local expect = require "expect"

local run, time_ms, last_transfer = bench.call_void, bench.time_ms, bench.last_transfer

-- From ST's headers and sources; docs/internals/firmware.md names the versions.
local OK, ERROR, BUSY, TIMEOUT = 0, 1, 2, 3
local code = { NONE = 0, ARLO = 0x02, AF = 0x04, TIMEOUT = 0x20, INVALID_PARAM = 0x200 }
local state = { RESET = 0, READY = 0x20, BUSY_RX = 0x22 }
local mode = { INPUT = 0, PUSH_PULL = 0x01, OPEN_DRAIN = 0x11, RISING = 0x110000, FALLING = 0x210000, BOTH = 0x310000 }
local MAX_DELAY, PULL_UP = 0xFFFFFFFF, 1
local APA_WITH_CRC = "\x2D\x2D\x7B"

local probe = bench.build("stm32", Sandbox.checkout .. "/tests/harness/shims/stm32/probe.c",
  "-DGAUGERIG_SCL_PIN=22", "-DGAUGERIG_SDA_PIN=23")

describe("cc --hal stm32", function()
  local box = Sandbox.for_each_test()
  local rig, gauge, fw

  before_each(function() rig, gauge = bench.power_on() end)

  local function load_probe()
    rig:run "100ms"
    fw = bench.boot(box:write("probe.so", probe), { [0] = gauge:pin "ALARMB" })
  end

  it("runs the example, which follows the cell and drops a corrupt reading", function()
    local example = bench.build("stm32", Sandbox.checkout .. "/examples/hal/stm32/main.c")
    bench.assert_example_works(box:write("example.so", example),
      { kind = "flip_bit", register = "cell_voltage", bit = 7 })
  end)

  local function outcome(...) return { fw:call(...), fw:call "error_code" } end
  local function events() return fw:get("events", "string") end

  for _, design in ipairs { { name = "F4", speed_hz = 100000, older = true }, { name = "L4", speed_hz = 0 } } do
    describe("I2C of the " .. design.name, function()
      before_each(function()
        load_probe()
        assert.equal(OK, fw:call("init", design.speed_hz))
      end)

      it("reads memory with a repeated START", function()
        assert.same({ OK, code.NONE }, outcome("mem_read", 100))
        bench.assert_voltage_read()
      end)

      for _, kind in ipairs { "nack_address", "nack_data" } do
        it("gives AF for " .. kind .. ", until the next call", function()
          rig:inject { kind = kind, times = 2 }
          assert.same({ ERROR, code.AF }, outcome("mem_read", 100))
          assert.same({ OK, code.AF }, outcome "mem_read_it")
          assert.equal("error ", events())
          assert.same({ OK, code.NONE }, outcome("mem_read", 100))
        end)
      end

      it("sits out a stretch only within the time-out", function()
        rig:inject { kind = "stretch", duration = "200ms", times = 3 }
        assert.equal(OK, fw:call("mem_read", 210))
        assert.equal(OK, fw:call("mem_read", MAX_DELAY))
        local taken_ms, status = time_ms("mem_read", 40)
        assert.same({ ERROR, code.TIMEOUT }, { status, fw:call "error_code" })
        assert.near(40.5, taken_ms, 0.7)
      end)

      it("fails with a time-out of 0", function() assert.same({ ERROR, code.TIMEOUT }, outcome("mem_read", 0)) end)

      for _, kind in ipairs { "stuck_sda", "stuck_scl" } do
        it("gives up on " .. kind .. " after 25 ms", function()
          local fault = rig:inject { kind = kind }
          local refusal = design.older and BUSY or ERROR
          assert.same({ refusal, code.TIMEOUT }, outcome("mem_read", kind == "stuck_sda" and MAX_DELAY or 10))
          local taken_ms, status = time_ms("mem_read", MAX_DELAY)
          assert.equal(refusal, status)
          assert.near(25.5, taken_ms, 0.7)
          taken_ms, status = time_ms "mem_read_it"
          assert.equal(BUSY, status)
          assert.near(design.older and 25.5 or 0, taken_ms, 0.7)
          assert.equal(BUSY, fw:call("ready", 0x16, 1))
          fault:clear()
          assert.equal(OK, fw:call("mem_read", 100))
        end)

        it("waits for a brief " .. kind, function()
          rig:inject { kind = kind, duration = "10ms" }
          assert.equal(OK, fw:call("mem_read", 100))
          bench.assert_voltage_read()
        end)
      end

      it("reports lost arbitration", function()
        rig:inject { kind = "arbitration_lost", times = 2 }
        local taken_ms, status = time_ms("mem_read", 50)
        assert.same({ ERROR, design.older and code.TIMEOUT or code.ARLO }, { status, fw:call "error_code" })
        assert.near(design.older and 50.5 or 0, taken_ms, 0.7)
        assert.same({ OK, code.ARLO }, outcome "mem_read_it")
        assert.equal("error ", events())
      end)

      it("probes an address as often as it is told", function()
        assert.same({ ERROR, design.older and code.NONE or code.TIMEOUT }, outcome("ready", 0x0B, 3))
        assert.equal(3, #rig:transfers())
        rig:inject { kind = "nack_address", times = 2 }
        assert.equal(OK, fw:call("ready", 0x16, 3))
      end)
    end)
  end

  describe("I2C", function()
    before_each(function()
      load_probe()
      fw:call("init", 0)
    end)

    it("writes a message, and memory with either size of address", function()
      assert.equal(OK, fw:call("transmit", "\x0B" .. APA_WITH_CRC, 4))
      assert.equal(0x2D2D, gauge:peek "apa")
      local sent = last_transfer().written
      assert.equal(OK, fw:call("mem_write", 0x0B, 0x01, APA_WITH_CRC, 3))
      assert.same(sent, last_transfer().written)
      assert.equal(OK, fw:call("mem_write", 0x0B2D, 0x10, APA_WITH_CRC:sub(2), 2))
      assert.same(sent, last_transfer().written)
      assert.equal(OK, fw:call("mem_write_dma", 0x0B, APA_WITH_CRC))
      assert.same({ sent, "mem_tx " }, { last_transfer().written, events() })
    end)

    it("ends each plain message with a STOP", function()
      local other = rig:chip("bq35100", { cell = rig:cell { chemistry = "li-socl2" } })
      other:pin("GE"):set(1)
      rig:run "1s"
      assert.same({ OK, OK }, { fw:call("transmit_it", other.address << 1), fw:call("receive_it", other.address << 1) })
      assert.same({ "tx rx ", 2 }, { events(), #rig:transfers() })
      assert.equal(OK, fw:call("receive", other.address << 1))
      assert.same({ {}, 3 }, { last_transfer().written, #last_transfer().reply })
    end)

    it("runs at ClockSpeed", function()
      gauge:set { stretch = "0s" }
      fw:call("init", 400000)
      assert.near(57 / 400, time_ms("mem_read", 100), 0.02)
    end)

    it("refuses bad arguments, and a handle that is not initialised", function()
      assert.equal(ERROR, fw:call "init_null")
      assert.same({ ERROR, code.INVALID_PARAM }, outcome "mem_read_null")
      assert.same({ ERROR, code.INVALID_PARAM }, outcome("mem_write", 0x0B, 1, "", 0))
      assert.equal(ERROR, fw:call "abort_it")
      assert.equal(OK, fw:call "deinit")
      assert.same({ BUSY, BUSY }, { fw:call("mem_read", 100), fw:call "mem_read_it" })
      assert.same({}, rig:transfers())
    end)

    it("queues a call that a callback makes", function()
      assert.equal(OK, fw:call("chain", 4))
      assert.same({ ("mem_rx "):rep(4), 1 }, { events(), fw:get "deepest" })
      bench.assert_voltage_read()
    end)

    it("holds a callback back while interrupts are off", function()
      run "__disable_irq"
      assert.same({ OK, state.BUSY_RX, "" }, { fw:call "mem_read_it", fw:call "state", events() })
      run "__enable_irq"
      assert.equal("mem_rx ", events())
    end)

    it("joins sequential frames into one transfer", function()
      assert.equal(OK, fw:call "read_in_frames")
      assert.equal("tx rx rx ", events())
      bench.assert_voltage_read()
    end)

    it("stays busy on a held bus until it is aborted", function()
      local fault = rig:inject { kind = "stretch", duration = "1s" }
      assert.equal(OK, fw:call "mem_read_it")
      fault:clear()
      assert.same({ state.BUSY_RX, BUSY }, { fw:call "state", fw:call("mem_read", 100) })
      assert.same({ OK, code.NONE }, outcome "abort_it")
      assert.same({ "abort ", OK }, { events(), fw:call("mem_read", 100) })
    end)

    it("is freed by DeInit and nine clocks made by hand", function()
      rig:inject { kind = "stuck_sda" }
      assert.same({ OK, state.BUSY_RX }, { fw:call "mem_read_it", fw:call "state" })
      assert.same({ OK, state.RESET, "msp_deinit " }, { fw:call "deinit", fw:call "state", events() })
      assert.equal(9, fw:call "free_bus")
      assert.same({ OK, state.READY, OK }, { fw:call("init", 0), fw:call "state", fw:call("mem_read", 100) })
    end)
  end)

  describe("GPIO", function()
    before_each(load_probe)

    local function set(pin, level)
      fw:pin(pin):set(level)
      rig:run "1ms"
    end

    it("drives a pin only once it is an output", function()
      run("pin_write", "C", 1 << 13, 1)
      assert.equal(0, fw:pin(45):get())
      run("pin_init", "C", 1 << 13 | 1 << 2, mode.PUSH_PULL, 0)
      assert.same({ 1, 0 }, { fw:pin(45):get(), fw:pin(34):get() })
      run("pin_toggle", "C", 1 << 13 | 1 << 2)
      assert.same({ 0, 1 }, { fw:pin(45):get(), fw:pin(34):get() })
    end)

    it("reads a pull-up, and a wire that an open drain lets go", function()
      run("pin_init", "B", 2, mode.INPUT, PULL_UP)
      assert.equal(1, fw:call("pin_read", "B", 2))
      run("pin_init", "A", 1, mode.OPEN_DRAIN, 0)
      assert.equal(0, fw:call("pin_read", "A", 1))
      run("pin_write", "A", 1, 1)
      assert.equal(1, fw:call("pin_read", "A", 1))
    end)

    for edge, counts in pairs { RISING = { 1, 0 }, FALLING = { 0, 2 }, BOTH = { 1, 2 } } do
      it("calls back on " .. edge .. " until DeInit", function()
        run("pin_init", "B", 8, mode[edge], PULL_UP)
        for _, level in ipairs { 0, 1, 0 } do set(19, level) end
        run("pin_deinit", "B", 8)
        for _, level in ipairs { 1, 0 } do set(19, level) end
        assert.same(counts, { fw:get "rising_count", fw:get "falling_count" })
        assert.equal(8, fw:get "exti_pins")
      end)
    end

    it("gives an EXTI line to the last port that asks", function()
      for _, port in ipairs { "B", "C" } do run("pin_init", port, 8, mode.FALLING, PULL_UP) end
      set(19, 0)
      assert.equal(0, fw:get "falling_count")
      set(35, 0)
      assert.equal(1, fw:get "falling_count")
    end)
  end)

  it("adds a tick to a delay", function()
    load_probe()
    assert.same({ 1, 11 }, { fw:call("ticks_in_delay", 0), fw:call("ticks_in_delay", 10) })
  end)

  it("prints through a UART, at its baud rate", function()
    load_probe()
    assert.same({ BUSY, OK }, { fw:call("print", "early\n", 100), fw:call "uart_init" })
    assert.near(6 * 10 / 9.6, time_ms("print", "hello\n", 100), 0.05)
    assert.equal("hello\n", fw:output())
    assert.same({ ERROR, TIMEOUT }, { fw:call("print", "", 100), fw:call("print", "too long\n", 3) })
    expect.lacks(fw:output(), "long")
  end)
end)
