-- The software FT232H of tests/adapter, checked without the bridge that it exists to test.
local Sandbox = require "sandbox"
local expect = require "expect"
local model_adapter = require "model_adapter"
local paths = require "gaugerig.paths"
local shell = require "gaugerig.shell"

local PROBE = paths.home .. "/tests/adapter_probe"
local STATUS = "3260"
local ABORTED = 134

local PULSE_RESET, SEND_NOW, READ_ADBUS, WAIT_HIGH, WAIT_LOW = "820080820000", "87", "81", "88", "89"
local RELEASE, PULL_SCL, PULL_SDA, PULL_BOTH = "800000", "800020", "800040", "800060"

describe("the model adapter", function()
  local box = Sandbox.for_each_test()

  local function with_library(status, settings, ...)
    return box:exits(status, model_adapter.preloaded(settings) .. shell.join { ... })
  end

  local function preloaded(status, settings, steps)
    local words = {}
    for step in steps:gmatch "%S+" do table.insert(words, step) end
    return with_library(status, settings, PROBE, table.unpack(words))
  end

  local function probe(settings, steps) return preloaded(0, settings, "open " .. steps) end

  local function mocked(status, settings, ...)
    return box:exits(status, shell.join { "env", "ASAN_OPTIONS=verify_asan_link_order=0", "MODEL_ADAPTER=" .. settings,
      paths.home .. "/tests/umockdev_adapter", ... })
  end

  local function lines(...) return table.concat({ ... }, "\n") .. "\n" end

  local function board(source)
    box:firmware(source)
    return "far=board;firmware=fw.so;serial=serial.txt;report=report.txt;"
  end

  it("leaves alone a program that does not use libusb, and a rig's own firmware", function()
    assert.equal("hello\n", with_library(0, "unknown=1", "echo", "hello"))
    box:firmware 'int main(void) { gr_delay_us(5000); printf("%d ms\\n", (int)gr_now_us() / 1000); gr_sleep_us(-1); }'
    box:write("a.lua", [[
      it("runs", function()
        local rig = require("gaugerig").new()
        local firmware = rig:firmware "fw.so"
        rig:run "1s"
        assert.equal("5 ms\n", firmware:output())
      end)]])
    with_library(0, "unknown=1", Sandbox.command, "run", "a.lua")
  end)

  describe("on USB", function()
    it("answers a bad opcode, and goes on", function()
      assert.equal(lines(STATUS .. "faaaff"), probe("", "write=aa8187 packets"))
    end)

    it("starts every packet with two status bytes", function()
      assert.equal(lines(STATUS .. ("ff"):rep(510) .. STATUS .. ("ff"):rep(90)),
        probe("", "write=" .. READ_ADBUS:rep(600) .. SEND_NOW .. " packets"))
    end)

    it("keeps a reply until 0x87 or the latency timer", function()
      assert.equal(lines(STATUS, STATUS .. "ff", "16000 us", STATUS .. "ff", "250 us"),
        probe("", "packets mark write=81 packets lap write=8187 packets lap"))
    end)

    it("takes 1 KiB of commands while the engine waits, and then blocks the write", function()
      assert.equal(lines "write failed with -7 after 1024 bytes",
        probe("", "write=89 write=" .. READ_ADBUS:rep(1025)))
    end)

    it("stalls the engine at 1 KiB of replies, until they are read", function()
      local function pins_after(count, steps)
        return probe("", ("write=%s%s sleep_us=5000 %s pins"):format(READ_ADBUS:rep(count), PULL_SCL, steps)):sub(-3)
      end
      assert.equal("df\n", pins_after(1024, ""))
      assert.equal("ff\n", pins_after(1025, ""))
      assert.equal("df\n", pins_after(1025, "packets"))
    end)

    it("ends a wait with bit mode 0, but not with a flush", function()
      assert.equal(lines("bf", STATUS, STATUS .. "ff"),
        probe("", "write=80004089 pins flush write=8187 packets mode=0 flush mode=2 write=8187 packets"))
    end)

    it("waits lazily until a second before the time-out, or until a pin moves", function()
      local far = board "int main(void) { gr_delay_us(3000000); gr_pin_write(3, true); }"
      -- It also ends 1 ms before the board wakes.
      assert.equal(lines(STATUS, STATUS, "2000125 us", STATUS, "998375 us", "fb", STATUS, "ff"),
        probe(far .. "lazy=1;from_board=3:2", "packets write=" .. PULSE_RESET ..
          " sleep_us=625 mark packets lap packets lap pins packets pins"))
    end)
  end)

  describe("on its pins", function()
    it("gives each opcode and each clock its time", function()
      -- Five opcodes of 1 us, 803 clocks of 1 us, and the way back over USB.
      assert.equal(lines(STATUS .. "ff", "808 us"),
        probe("opcode_ns=1000;usb_ns=0", "mark write=8605008f63008e028187 packets lap"))
    end)

    it("ends a timed wait at its count, or at the level", function()
      assert.equal(lines(STATUS .. "ff", "80 us", STATUS .. "ff", "0 us"),
        probe("opcode_ns=0;usb_ns=0", "mark write=8605009d09008187 packets lap write=9c09008187 packets lap"))
    end)

    it("shifts data in either bit order", function()
      assert.equal(lines "c135c0", probe("", "write=84310100c1353b010387 read=3"))
    end)

    it("latches START and STOP until ADBUS4 clears them", function()
      local opcodes = table.concat({ "", PULL_SDA, RELEASE, "800010", RELEASE, SEND_NOW }, READ_ADBUS)
      assert.equal(lines "77b7ff6777", probe("latches=1", "write=" .. opcodes .. " read=5"))
    end)

    it("reports a bus line that is driven high, unless it is open-drain", function()
      expect.contains(probe("", "write=804040 pins"), "drives SDA high")
      assert.equal(lines "ff", probe("", "write=9e4000804040 pins"))
    end)

    it("shares the bus between the channels of an FT2232H, which lacks 0x9E", function()
      assert.equal(lines "fa9e9f", preloaded(0, "far=loop",
        "open=A write=9e898187 open=B write=" .. PULL_BOTH .. " open=A read=3"))
    end)
  end)

  describe("with chips", function()
    ---Clocks out a START and an address, releases SCL, and prints the pins at the ACK and at the end.
    local function address(bits)
      local clocks = (bits .. "1"):gsub(".", function(bit)
        return bit == "1" and PULL_SCL .. RELEASE or PULL_BOTH .. PULL_SDA
      end)
      return " write=" .. PULL_SDA .. clocks .. READ_ADBUS .. PULL_SCL .. RELEASE .. READ_ADBUS .. "87 read=2 "
    end

    it("stretches after the ACK while the ADS7142 converts", function()
      assert.equal(lines("bfdf", "bf"),
        probe("far=chips;chips=ads7142;opcode_ns=100", "sleep_us=10000" .. address "00110001" .. "pins"))
    end)

    it("answers nothing in reset", function()
      local call = " sleep_us=500000" .. address "00010110"
      assert.equal(lines("ffff", "bfff"),
        probe("far=chips;chips=lc709205f", "write=820080" .. call .. "write=820000" .. call))
    end)

    it("frees a stuck SDA after five clocks", function()
      local clocks = (PULL_SCL .. READ_ADBUS .. RELEASE):rep(6)
      assert.equal(lines "9f9f9f9f9fdf", probe("far=chips;stuck_sda=1", "write=" .. clocks .. "87 read=6"))
    end)
  end)

  describe("with a board", function()
    local READER = [[
      int main(void) {
          static int boots;
          uint8_t byte = 0;
          printf("boot %d\n", ++boots);
          int status = gr_i2c_transfer(0x0B, NULL, 0, &byte, 1);
          printf("%d %02X\n", status, byte);
      }]]
    local CATCH_START = PULSE_RESET .. WAIT_LOW .. PULL_SCL

    local function clock_bits(bits)
      return (bits:gsub(".", function(bit)
        local released, held = bit == "1" and RELEASE or PULL_SDA, bit == "1" and PULL_SCL or PULL_BOTH
        return held .. released .. WAIT_HIGH .. READ_ADBUS .. WAIT_LOW .. held
      end))
    end

    local function serial_after(settings, opcodes)
      probe(board(READER) .. settings, "write=" .. opcodes .. " sleep_us=50000")
      return box:read "serial.txt"
    end

    it("boots it afresh at each release of reset, and not before", function()
      local far = board(READER)
      probe(far, "sleep_us=1000")
      assert.equal("", box:read "serial.txt")
      probe(far, ("write=" .. PULSE_RESET .. " sleep_us=1000 "):rep(2))
      assert.equal(lines("boot 1", "-1 00", "boot 1", "-1 00"), box:read "serial.txt")
    end)

    it("clocks out the address, sits out a stretch and reads a byte", function()
      local samples = probe(board(READER), ("write=%s sleep_us=10000 write=%s read=18 sleep_us=1000"):format(
        CATCH_START, clock_bits("111111110" .. "101001011") .. RELEASE .. SEND_NOW))
      assert.equal("000101110" .. "101001011\n", (samples:gsub("%x%x", { ff = "1", bf = "0" })))
      assert.equal(lines("boot 1", "0 A5"), box:read "serial.txt")
      assert.equal("mode=2 scl_pulled=0 sda_pulled=0 writes=2 bits=19 longest_stretch_us=10111",
        box:read("report.txt"):match "([^\n]*)\n$")
    end)

    for name, case in pairs {
      ["a stretch past the time-out"] = { CATCH_START, "-3 00" },
      ["a line that is low before START"] = { PULL_SDA .. PULSE_RESET, "-4 00" },
      ["a 1 that reads as 0"] = { CATCH_START .. PULL_SDA, "-5 00" },
    } do
      it("tells it of " .. name, function() assert.equal(lines("boot 1", case[2]), serial_after("", case[1])) end)
    end

    it("reboots it once in the middle of a byte", function()
      assert.equal(lines("boot 1", "boot 1", "-1 00"), serial_after("reset_at_bit=4", PULSE_RESET))
    end)

    it("wakes it on the chosen edge of an ACBUS pin", function()
      local far = board [[
        static void on_edge(unsigned pin) { printf("pin %u is %d\n", pin, gr_pin_read(pin)); }
        int main(void) {
            gr_pin_set_interrupt(2, GR_EDGE_FALLING, on_edge);
            for (int i = 0; i < 2; i++) printf("woken %d\n", gr_sleep_us(10000));
        }]]
      probe(far .. "to_board=2:1", "write=" .. PULSE_RESET .. " write=820002 write=820000 sleep_us=20000")
      assert.equal(lines("pin 2 is 0", "woken 1", "woken 0"), box:read "serial.txt")
    end)
  end)

  describe("when told to fail", function()
    local TWO_CLOCKS = ("write=" .. PULL_SCL .. RELEASE .. READ_ADBUS .. SEND_NOW .. " packets "):rep(2)

    it("cannot be opened", function()
      expect.contains(preloaded(1, "fail=absent", "open"), "device not found")
      expect.contains(preloaded(1, "fail=permission", "open"), "usb_open() failed")
      expect.contains(preloaded(1, "fail=busy", "open"), "unable to claim")
    end)

    it("vanishes, goes mute, stalls or raises a signal at a given bit", function()
      assert.equal(lines(STATUS .. "ff", "read failed with -4"), probe("unplug_at_bit=2", TWO_CLOCKS))
      assert.equal(lines(STATUS .. "ff", STATUS), probe("mute_at_bit=2", TWO_CLOCKS))
      expect.contains(probe("opcode_ns=0;usb_ns=0;stall_at_bit=2;stall_ns=7000000", "mark " .. TWO_CLOCKS .. "lap"),
        "\n7000 us")
      preloaded(128 + 15, "signal_at_bit=2;signal=15", "open " .. TWO_CLOCKS)
    end)

    it("dribbles replies, with empty packets between", function()
      local output = probe("short_reads=1", "write=" .. READ_ADBUS:rep(4) .. SEND_NOW .. (" packets"):rep(7))
      assert.truthy(output:find "^3260f+\n3260\n3260f+\n", output)
      assert.equal(4, select(2, output:gsub("ff", "")))
    end)

    it("aborts on a setting that it does not know", function()
      expect.contains(preloaded(ABORTED, "lazy=1;usb_us=1", "open"), "unknown setting 'usb_us'")
      expect.contains(preloaded(ABORTED, "far=away", "open"), "far cannot be 'away'")
    end)
  end)

  describe("below the real libusb", function()
    local function pyftdi(chips, source)
      return mocked(0, "far=chips;wiring=pyftdi;chips=" .. chips, "/usr/bin/python3", "-c", [[
from pyftdi.i2c import I2cController, I2cNackError
i2c = I2cController()
i2c.configure("ftdi://ftdi:232h:MODEL1/1", clockstretching=True)
]] .. source .. "\ni2c.close()")
    end

    it("lets pyftdi read the LC709205F", function()
      assert.equal("02 00 ce\n", pyftdi("lc709205f", [[print(i2c.exchange(0x0B, [0x15], 3).hex(" "))]]))
    end)

    it("gives pyftdi a NACK from an absent address", function()
      assert.equal(lines("0b ACK", "0c NACK", "18 ACK", "55 ACK"), pyftdi("lc709205f,bq35100,ads7142", [[
import time
time.sleep(0.5)
for address in 0x0B, 0x0C, 0x18, 0x55:
    try:
        i2c.write(address, [])
        print(f"{address:02x} ACK")
    except I2cNackError:
        print(f"{address:02x} NACK")]]))
    end)

    it("runs a board on real time while the program sleeps", function()
      local far = board 'int main(void) { gr_delay_us(50000); puts("soon"); gr_delay_us(60000000); puts("late"); }'
      mocked(0, far, PROBE, "open", "write=" .. PULSE_RESET, "sleep_us=200000")
      assert.equal("soon\n", box:read "serial.txt")
    end)

    it("gives each channel of the loop to a process of its own", function()
      assert.equal(lines "9f", mocked(0, "far=loop", "sh", "-c",
        '"$0" open=A write=898187 read=1 & "$0" open=B write=800060; wait', PROBE))
    end)

    it("exits with the program's status", function() mocked(7, "", "sh", "-c", "exit 7") end)
  end)
end)
