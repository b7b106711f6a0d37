local Sandbox = require "sandbox"
local expect = require "expect"
local gaugerig = require "gaugerig"
local resavings = require "resavings"
local rigs = require "rigs"

describe("an AVR image", function()
  local box = Sandbox.for_each_test()
  local rig

  before_each(function() rig = rigs.lc709205f "1s" end)

  local function build(source, mcu)
    box:write("a.c", [[
      #include <avr/eeprom.h>
      #include <avr/interrupt.h>
      #include <avr/sleep.h>
      #include <avr/wdt.h>
      static void put(char c) { UCSR0B = 8; while (!(UCSR0A & 32)); UDR0 = c; }
      static void hex(unsigned char v) { put("0123456789ABCDEF"[v >> 4]); put("0123456789ABCDEF"[v & 15]); put(' '); }
      static unsigned char step(unsigned char bits) { TWCR = 0x84 | bits; while (!(TWCR & 0x80)); return TWSR & 0xF8; }
      static unsigned char send(unsigned char byte) { TWDR = byte; return step(0); }
      static void stop(void) { TWCR = 0x94; while (TWCR & 0x10); }
    ]] .. source)
    assert.same({ 0, "" }, { box:shell(("avr-gcc -Os -mmcu=%s -o a.elf a.c"):format(mcu or "atmega328p")) })
    return box:path "a.elf"
  end

  -- The codes are those of avr-libc's <util/twi.h>.
  it("gets the TWI's status codes when it polls", function()
    rig:inject { kind = "nack_data", nth = 2 }
    rig:inject { kind = "arbitration_lost", nth = 5 }
    local fw = rig:firmware(build [[int main(void) {
      TWBR = 72;
      hex(TWSR); hex(step(0x20)); hex(send(0x16)); hex(send(0x15)); hex(step(0x20)); hex(send(0x17));
      hex(step(0x40)); hex(TWDR); step(0x40); hex(step(0)); stop(); hex(TWSR);
      step(0x20); send(0x16); hex(send(0x15)); stop();
      step(0x20); hex(send(0x40)); stop();
      step(0x20); hex(send(0x41)); stop();
      step(0x20); hex(send(0x16));
      put('\n'); for (;;);
    }]])
    assert.equal("F8 08 18 28 10 40 50 02 58 F8 30 20 48 38 ", fw:wait_for(".+", "1s"))
  end)

  it("takes nine bits of TWBR's rate for a byte, and longer when SCL is stretched", function()
    rig:inject { kind = "stretch", byte = 1, nth = 3, duration = "3ms" }
    local fw = rig:firmware(build [[
      static void timed(unsigned char rate, unsigned char prescaler) {
        TWBR = rate; TWSR = prescaler; step(0x20); send(0x16);
        TCNT1 = 0; send(0x15); unsigned ticks = TCNT1; stop(); hex(ticks >> 8); hex(ticks);
      }
      int main(void) { TCCR1B = 2; timed(72, 0); timed(48, 1); timed(72, 0); put('\n'); for (;;); }]])
    local line, index = fw:wait_for(".+", "1s"), 0
    for high, low in line:gmatch "(%x+) (%x+)" do
      index = index + 1
      assert.near(({ 90, 225, 3090 })[index], tonumber(high .. low, 16) / 2, 5, line)
    end
    assert.equal(3, index)
  end)

  it("sleeps until a pin interrupt, on the rig's time", function()
    local fw = rig:firmware(build [[
      ISR(INT0_vect) { PINB = 0x20; }
      int main(void) { DDRB = 0x20; EICRA = 3; EIMSK = 1; sei(); for (;;) sleep_mode(); }]])
    fw:pin(2):set(0)
    rig:run "10s"
    assert.equal(0, fw:pin(13):get())
    fw:pin(2):set(1)
    rig:run "50us"
    assert.equal(1, fw:pin(13):get())
  end)

  it("is interrupted for as long as a level interrupt's pin is low", function()
    local fw = rig:firmware(build [[
      ISR(INT1_vect) { static unsigned char count; if (++count == 5) { EIMSK = 0; put('!'); put('\n'); } }
      int main(void) { EIMSK = 2; sei(); for (;;); }]])
    fw:pin(3):set(0)
    assert.equal("!", fw:wait_for(".+", "10ms"))
  end)

  it("is rebooted by its watchdog, and keeps its EEPROM across resets, also as a hex file", function()
    build [[unsigned char EEMEM boots = 5;
      int main(void) {
        unsigned char count = eeprom_read_byte(&boots);
        MCUSR = 0; wdt_enable(WDTO_250MS); eeprom_write_byte(&boots, count + 1); hex(count); put('\n'); for (;;);
      }]]
    box:shell "avr-objcopy -O ihex a.elf a.hex"
    for _, path in ipairs { box:path "a.elf", box:write("b.hex", resavings[5](box:read "a.hex")) } do
      local other = gaugerig.new()
      local fw = other:firmware(path)
      fw:wait_for("06", "1s")
      assert.near(0.256, other:now_s(), 0.01)
      fw:reset()
      fw:wait_for("07", "100ms")
    end
  end)

  ---Each prints a line: at every watchdog interrupt; at every boot, with interrupts off; and the same with them on.
  local function watchdog_sources(period)
    local sources = { ([[ISR(WDT_vect) { put('\n'); }
      int main(void) { WDTCSR = 0x18; WDTCSR = 0x40 | %s; sei(); for (;;) sleep_mode(); }]]):format(period) }
    for _, interrupts in ipairs { "cli", "sei" } do
      table.insert(sources,
        ("int main(void) { MCUSR = 0; wdt_enable(%s); put('\\n'); %s(); sleep_mode(); }"):format(period, interrupts))
    end
    return sources
  end

  -- Images on one rig take turns every 20 us, even asleep, so the long period gives each a rig of its own.
  it("is woken by each watchdog interrupt, and reset on time in its sleep", function()
    local line_counts = {}
    for index, source in ipairs(watchdog_sources "WDTO_1S") do
      local own_rig = rigs.lc709205f "1s"
      local fw = own_rig:firmware(build(source))
      own_rig:run "5.5s"
      line_counts[index] = #fw:output()
    end
    assert.same({ 5, 6, 6 }, line_counts)
  end)

  it("keeps its watchdog's time beside other images on one rig", function()
    local images = {}
    for index, source in ipairs(watchdog_sources "WDTO_15MS") do images[index] = rig:firmware(build(source)) end
    rig:run "88ms" -- five and a half periods of 16 ms
    assert.same({ 5, 6, 6 }, { #images[1]:output(), #images[2]:output(), #images[3]:output() })
  end)

  it("that jumps off its code fails its test", function()
    build "int main(void) { ((void (*)(void))0x3000)(); }"
    box:write("s.lua", 'it("x", function() local r = require("gaugerig").new() r:firmware "a.elf" r:run "1s" end)')
    expect.contains(box:expect(1, "run", "s.lua"), "the firmware crashed: ")
  end)

  it("is refused with the cause", function()
    expect.error("built for the atmega2560", rig.firmware, rig, build("int main(void) {}", "atmega2560"))
    for fragment, text in pairs {
      ["a.hex:2: the checksum is wrong"] = ":02000000FFCF30\n:00000001FE\n",
      ["a.hex:1: the file is cut short"] = ":02000000FFCF30\n",
      ["a.hex:1: the record should hold 3 bytes"] = ":03000000FFCF30\n",
      ["a.hex:1: this is not an Intel HEX record"] = "S1130000\n",
      ["does not fit"] = ":02800000FFCFB0\n:00000001FF\n",
    } do
      expect.error(fragment, rig.firmware, rig, box:write("a.hex", text))
    end
  end)

  it("names the package when the simulator was not built", function()
    require("gaugerig.paths").avr_core = function() return box:path "absent" end
    expect.error("install the package libsimavr-dev", rig.firmware, rig, build "int main(void) {}")
  end)
end)
