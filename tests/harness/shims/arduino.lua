-- The Arduino shim. Expected values come from the AVR core 1.8.7 and from Arduino's language reference.
local Sandbox = require "sandbox"
local bench = require "shim_bench"
local expect = require "expect"
local shell = require "gaugerig.shell"

local act, timed, last_transfer = bench.call_void, bench.time_us, bench.last_transfer

local SOURCES = Sandbox.checkout .. "/tests/harness/shims/arduino/"
local GAUGE, ADC, NOBODY = 0x0B, 0x18, 0x55
local LOW, CHANGE, FALLING, RISING = 0, 1, 2, 3
local INPUT, OUTPUT, INPUT_PULLUP = 0, 1, 2
local SDA, SCL = 18, 19

local example = bench.build("arduino", Sandbox.checkout .. "/examples/hal/arduino/voltage.ino")
local probe = bench.build("arduino", SOURCES .. "bus.cpp", SOURCES .. "text.cpp", SOURCES .. "pins.c")

local box = Sandbox.for_each_test()
local rig, cell, gauge, fw

local function start(image)
  rig, gauge, cell = bench.power_on()
  fw = bench.boot(box:write("booted.so", image))
end

local function expect_abort(reason, ...)
  expect.error("aborted", ...)
  expect.contains(fw:output(), reason)
  fw:reset() -- or the stopped firmware would fail the test
end

describe("the Arduino example", function()
  before_each(function() start(example) end)

  local function reading_mv() return tonumber(fw:wait_for("^voltage_mv=(%d+)$", "3s")) end

  it("prints the cell's voltage each second", function()
    assert.near(cell:state().voltage_mv, reading_mv(), 5)
    assert.near(1e6, (timed(reading_mv)), 1e4)
    assert.same({}, rig:violations())
  end)

  for _, kind in ipairs { "bad_crc", "flip_bit", "nack_address", "nack_data", "arbitration_lost", "stretch" } do
    it("drops a reading after " .. kind .. ", and carries on", function()
      rig:inject { kind = kind, chip = gauge, register = "cell_voltage" }
      assert.equal("read failed", fw:wait_for("^%a[%w_= ]+", "3s"))
      assert.near(cell:state().voltage_mv, reading_mv(), 5)
    end)
  end
end)

describe("Wire", function()
  local function ping(address) return fw:call("send_zeros", address or GAUGE, 0, false) end

  before_each(function()
    start(probe)
    rig:run "100ms"
    act "wire_begin"
  end)

  it("joins a write and a read with a repeated START", function()
    assert.equal(0, fw:call("select_voltage", false))
    assert.equal(3, fw:call("request", GAUGE, 3))
    assert.equal(1, #rig:transfers())
    assert.same({ 0x09 }, last_transfer().written)
    for _, byte in ipairs(last_transfer().reply) do assert.equal(byte, fw:call "next_byte") end
    assert.equal(-1, fw:call "next_byte")
    assert.near(cell:state().voltage_mv, fw:call "read_voltage_mv", 5)
  end)

  it("sends a STOP when asked", function()
    assert.equal(0, fw:call("select_voltage", true))
    assert.truthy(rig.i2c:transfer(GAUGE, { 0x09 }, 3))
    assert.equal(2, #rig:transfers())
  end)

  it("finds a chip by an empty write", function() assert.same({ 0, 2 }, { ping(GAUGE), ping(NOBODY) }) end)

  for kind, code in pairs { nack_address = 2, nack_data = 3, arbitration_lost = 4 } do
    it(("returns %d for %s, and lets go of the bus"):format(code, kind), function()
      rig:inject { kind = kind }
      assert.equal(code, fw:call("select_voltage", false))
      assert.truthy(rig.i2c:transfer(GAUGE, { 0x09 }, 3))
      assert.equal(0, fw:call "timeout_flag")
    end)
  end

  it("drops unread bytes when a read fails", function()
    fw:call "read_voltage_mv"
    assert.equal(1, fw:call "unread_count")
    assert.equal(0, fw:call("request", NOBODY, 3))
    assert.equal(0, fw:call "unread_count")
  end)

  it("cuts a write at 32 bytes, and still returns 0", function()
    rig:chip "ads7142"
    rig:allow_violation "ads7142.unknown_opcode" -- the zeros mean nothing to it
    assert.equal(0, fw:call("send_zeros", ADC, 32, false))
    assert.equal(0, fw:call "write_error")
    for as_block, accepted_count in pairs { [false] = 32, [true] = 40 } do
      assert.equal(0, fw:call("send_zeros", ADC, 40, as_block))
      assert.equal(accepted_count, fw:get "accepted_count")
      assert.equal(32, #last_transfer().written)
      assert.equal(1, fw:call "write_error")
    end
  end)

  it("cuts a read at 32 bytes", function()
    rig:chip "ads7142"
    assert.equal(32, fw:call("request", ADC, 40))
    assert.equal(32, #last_transfer().reply)
  end)

  it("runs at the speed that the AVR's divider gives", function()
    local function bit_us() return timed(ping, NOBODY) / 11 end
    assert.near(10, bit_us(), 0.2)
    act("set_clock", 400000)
    assert.near(2.5, bit_us(), 0.2)
    act("set_clock", 10000) -- 792 becomes 24 in 8 bits, which is 250 kHz
    assert.near(4, bit_us(), 0.2)
    act("set_divider", 152)
    assert.near(20, bit_us(), 0.2)
    fw:reset()
    rig:run "10ms"
    assert.near(1, bit_us(), 0.2)
  end)

  it("sits out a long stretch by default", function()
    rig:inject { kind = "stretch", duration = "500ms" }
    assert.near(cell:state().voltage_mv, fw:call "read_voltage_mv", 5)
  end)

  for _, kind in ipairs { "stuck_sda", "stuck_scl" } do
    it("waits for the end of " .. kind, function()
      rig:inject { kind = kind, duration = "300ms" }
      local time_us, code = timed(ping)
      assert.equal(0, code)
      assert.near(300e3, time_us, 1e3)
    end)

    it("hangs on " .. kind .. " without a time-out", function()
      rig:inject { kind = kind }
      rig:expect_violation "port.hung_on_bus"
      expect.error("send_zeros", fw.call, fw, "send_zeros", GAUGE, 0, false, { timeout = "5s" })
    end)

    it("times out on " .. kind .. " after 25 ms, and keeps the flag", function()
      act "set_default_timeout"
      local fault = rig:inject { kind = kind }
      local time_us, code = timed(ping)
      assert.equal(5, code)
      assert.near(25e3, time_us, 200)
      act "clear_timeout_flag"
      assert.equal(0, fw:call "timeout_flag")
      assert.equal(0, fw:call("request", GAUGE, 3))
      fault:clear()
      assert.equal(0, ping())
      assert.equal(1, fw:call "timeout_flag")
      act("set_timeout", 0)
      assert.equal(0, fw:call "timeout_flag")
    end)
  end

  it("counts the whole message against the time-out", function()
    act("set_timeout", 150) -- an address takes 110 us, and each byte 90 more
    assert.equal(0, ping())
    assert.equal(5, fw:call("select_voltage", true))
  end)

  it("shows a held SCL on pin 19, which clocking cannot free", function()
    act("set_timeout", 1000)
    assert.equal(1, fw:call("digitalRead", SCL))
    rig:inject { kind = "stuck_scl" }
    ping()
    act "wire_end"
    assert.equal(1, fw:call("clock_by_hand", 20))
    assert.equal(0, fw:call("digitalRead", SCL))
  end)

  it("frees SDA after nine clocks by hand, once Wire has let go of the pins", function()
    act("set_timeout", 1000)
    rig:inject { kind = "stuck_sda" }
    assert.equal(5, ping())
    assert.equal(0, fw:call("clock_by_hand", 20))
    act "wire_end"
    assert.equal(0, fw:call("clock_by_hand", 8))
    assert.equal(1, fw:call("clock_by_hand", 1))
    act("pinMode", SDA, OUTPUT)
    assert.equal(0, fw:call("digitalRead", SDA))
    act "wire_begin"
    assert.near(cell:state().voltage_mv, fw:call "read_voltage_mv", 5)
  end)
end)

describe("Arduino text", function()
  before_each(function() start(probe) end)

  for name, line in pairs {
    integers = "1001110|116|4E|N|78|FFFFFFFE|-78|N|78|1|4294967295|-2147483648|flash|(1,2)|",
    reals = "1|1.2346|3.79999995|3|1.23|2.00|-0.00|ovf|ovf|nan|inf|",
    conversions = "ff|-45|101|3.142| 7|c|   -1.3|12|1.50|0|",
    searches = "a=12,b=1.50,a|13|1|6|-1|12|1|b=1.50,a|12||1|1|0|0|1|<a|",
    edits = "Lower, lowerLower, lower|Low|1|1|",
    parsed = "-12|0|3.25|1000|1|value|rest|0|",
    macros = "first|25|1|18|258|5|-3|127|16807|1|",
  } do
    it("prints " .. name .. " as an Uno does", function()
      act("print_" .. name)
      assert.equal(line .. "\r\n", fw:output())
    end)
  end

  it("holds up a sketch only when Serial's buffer is full", function()
    local byte_us = 10e6 / 9600
    rig:run "10ms"
    assert.near(0, (timed(act, "print_burst", 9600, 60, false)), 200)
    rig:run "1s"
    assert.near(100 * byte_us, (timed(act, "print_burst", 9600, 165, false)), byte_us)
    assert.near(65 * byte_us, (timed(act, "print_burst", 9600, 0, true)), byte_us)
  end)
end)

describe("Arduino pins and time", function()
  before_each(function()
    start(probe)
    rig:run "10ms"
  end)

  local function toggle(pin, ...)
    for _, level in ipairs { ... } do
      fw:pin(pin):set(level)
      rig:run "1ms"
    end
    return fw:get "interrupt_count"
  end

  it("drives a pin only once it is an output", function()
    act("pinMode", 13, OUTPUT)
    act("digitalWrite", 13, 7)
    assert.same({ 1, 1 }, { fw:pin(13):get(), fw:call("digitalRead", 13) })
    act("analogWrite", 13, 127)
    assert.equal(0, fw:pin(13):get())
    fw:pin(4):set(1)
    act("pinMode", 4, INPUT)
    act("digitalWrite", 4, 0)
    assert.equal(1, fw:call("digitalRead", 4))
    act("pinMode", 4, OUTPUT)
    assert.equal(0, fw:pin(4):get())
  end)

  it("pulls an input up, by either idiom", function()
    act("pinMode", 14, INPUT_PULLUP)
    act("digitalWrite", 5, 1)
    assert.same({ 1023, 1 }, { fw:call("analogRead", 0), fw:call("digitalRead", 5) })
    fw:pin(5):set(0)
    assert.equal(0, fw:call("digitalRead", 5))
    assert.same({}, rig:violations())
  end)

  for mode, count in pairs { [RISING] = 2, [FALLING] = 1, [CHANGE] = 3 } do
    it(("counts %d edges in mode %d, until detached"):format(count, mode), function()
      fw:pin(3):set(0)
      act("watch", 3, mode)
      assert.equal(count, toggle(3, 1, 0, 1))
      act("detachInterrupt", 1)
      assert.equal(count, toggle(3, 0, 1))
    end)
  end

  it("has no interrupt on other pins", function()
    act("watch", 4, CHANGE)
    assert.equal(0, toggle(4, 1, 0))
  end)

  it("keeps one edge pending while interrupts are off", function()
    fw:pin(2):set(0)
    act("watch", 2, CHANGE)
    act "cli"
    assert.equal(0, toggle(2, 1, 0, 1))
    act "sei"
    assert.equal(1, fw:get "interrupt_count")
    assert.near(rig:now_s() * 1000, fw:get "interrupt_time_ms", 1)
  end)

  it("repeats a LOW handler while the pin is low", function()
    fw:pin(2):set(0)
    act("watch", 2, LOW)
    fw:call "millis"
    assert.equal(2, toggle(2, 1))
    fw:call "millis"
    assert.equal(2, fw:get "interrupt_count")
    act "watch_once"
    assert.equal(3, toggle(2, 0, 1, 0))
  end)

  it("fails the test when a handler uses Wire", function()
    fw:pin(2):set(0)
    act "watch_with_wire"
    expect_abort("Wire was used in a handler", toggle, 2, 1)
  end)

  it("fails the test on an SPI transfer", function()
    expect_abort("no SPI bus", fw.call, fw, "spi_transfer")
  end)

  it("delays", function()
    assert.near(1500e3, (timed(act, "delay", 1500)), 5)
    assert.near(300, (timed(act, "delayMicroseconds", 300)), 5)
  end)

  it("wraps micros and millis at 32 bits", function()
    rig:run "72min"
    assert.near(rig:now_s() * 1e6 - 2 ^ 32, fw:call("micros", { returns = "uint32" }), 5)
    rig:run "50d"
    assert.near(rig:now_s() * 1e3 - 2 ^ 32, fw:call("millis", { returns = "uint32" }), 2)
  end)

  it("reads program memory from C", function()
    assert.same({ 5, 0x1234 }, { fw:call("table_word", 0), fw:call("table_word", 1) })
  end)
end)

describe("cc --hal arduino", function()
  it("joins sketches, declares their functions, and runs an empty loop", function()
    box:write("my tabs/first.ino", '\u{FEFF}#include "beside.h"\r\n// no newline')
    box:write("my tabs/beside.h", "#define ANSWER 42\n")
    box:write("last.ino", "int from_second_tab() { return ANSWER; }")
    box:expect(0, "cc", "--hal=arduino", "-o", "fw.so", "my tabs/first.ino", SOURCES .. "prototypes.ino", "last.ino")
    start(box:read "fw.so")
    rig:run "5s"
    assert.equal('" { \r\n3800\r\n246\r\n2\r\n42\r\n1\r\n', fw:output())
  end)

  it("forgives loose C++ beside C, and names a missing loop()", function()
    box:write("loose.ino", "char bytes[] = {0xFF};\nvoid setup() { byte *alias = bytes; }\n")
    box:write("plain.c", "int plain;\n")
    local output = box:succeed(shell.join { "env", "CC=gcc", Sandbox.command, "cc", "--hal", "arduino", "-o",
      "fw.so", "loose.ino", "plain.c" })
    expect.lacks(output, "not for C")
    start(box:read "fw.so")
    expect_abort("needs both setup() and loop()", rig.run, rig, "1s")
  end)

  it("reports errors at the sketch's own lines", function()
    box:write("a.ino", "/* one\n   two */\n#define A \\\n  1\nvoid setup() {\n  later(0);\n  first_slip;\n}\n")
    box:write("b.ino", "void loop() { later(0); }\n\nvoid later(int) {\n  second_slip;\n}\n")
    local output = box:expect(2, "cc", "--hal", "arduino", "-o", "fw.so", "a.ino", "b.ino", "-fsyntax-only")
    assert.matches("a%.ino:7:3: error[^\n]*first_slip", output)
    assert.matches("b%.ino:4:3: error[^\n]*second_slip", output)
    expect.lacks(output, "sketch.cpp")
  end)

  it("refuses a wrong platform, a sketch without one, and a missing sketch", function()
    box:write("a.ino", "")
    expect.contains(box:expect(2, "cc", "--hal", "ardiuno", "-o", "fw.so", "a.ino"), "arduino")
    expect.contains(box:expect(2, "cc", "-o", "fw.so", "a.ino", "--hal"), "--hal: ")
    expect.contains(box:expect(2, "cc", "-o", "fw.so", "a.ino"), "a.ino needs --hal arduino")
    expect.contains(box:expect(2, "cc", "--hal", "mbed", "-o", "fw.so", "a.ino"), "a.ino needs --hal arduino")
    expect.contains(box:expect(2, "cc", "--hal", "arduino", "-o", "fw.so", "b.ino"), "b.ino: No such file")
  end)
end)
