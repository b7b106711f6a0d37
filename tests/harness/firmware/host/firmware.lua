local Rig = require "gaugerig.rig"
local Sandbox = require "sandbox"
local expect = require "expect"
local rigs = require "rigs"

describe("in-process firmware", function()
  local box = Sandbox.for_each_test()
  local rig, gauge

  before_each(function() rig, gauge = rigs.lc709205f "100ms" end)

  local function boot(source) return rig:firmware(box:firmware(source), { pins = { [2] = gauge:pin "ALARMB" } }) end

  it("runs its own loop on virtual time, and all its printing is kept", function()
    local fw = boot [[
      #include <unistd.h>
      int main(void) {
        for (int i = 0;; i++) {
          printf("%d", i); putchar(' '); fprintf(stderr, "%d", (int)(gr_now_us() / 1000)); puts("");
          gr_delay_us(500000); usleep(500000); sleep(1);
        }
      }]]
    assert.equal("", fw:output())
    rig:run "5s"
    assert.equal("0 0\n1 2000\n2 4000\n", fw:output())
  end)

  it("can be reset just as it is handed the bus", function()
    local fw = boot [[
      int main(void) {
        for (uint8_t code = 0x11, reply[3];;) printf("%d\n", gr_i2c_transfer(0x0B, &code, 1, reply, 3));
      }]]
    rig:run "10ms"
    gauge:read "ic_version"
    fw:reset()
    assert.equal("0", fw:wait_for("^(.+)$", "10ms"))
    rig:run "1s"
    assert.equal(gauge:peek "ic_version", gauge:read "ic_version")
  end)

  it("moves time on by polling the clock or a pin", function()
    local fw = boot [[
      int main(void) {
        while (gr_now_us() < 3000000) {}
        puts("clock");
        while (gr_pin_read(2)) {}
        for (;;) { puts("pin"); gr_sleep_us(GR_FOREVER); }
      }]]
    fw:wait_for("clock", "4s")
    assert.near(3.1, rig:now_s(), 0.001)
    rig:run "1min"
    local edge_s = rig:now_s()
    gauge:pin("ALARMB"):set(0)
    fw:wait_for("pin", "1s")
    assert.near(edge_s, rig:now_s(), 0.00001)
  end)

  it("takes interrupts on the chosen edge, without shortening a delay", function()
    local fw = boot [[
      static void on_edge(unsigned pin) { printf("%u@%d ", pin, (int)(gr_now_us() / 100000)); }
      int main(void) {
        gr_pin_set_interrupt(2, GR_EDGE_FALLING, on_edge);
        gr_pin_set_interrupt(7, GR_EDGE_BOTH, on_edge);
        for (;;) { gr_delay_us(10000000); printf("tick "); }
      }]]
    local alarmb = gauge:pin "ALARMB"
    for _, step in ipairs { { alarmb, 0 }, { alarmb, 1 }, { fw:pin(7), 1 }, { fw:pin(7), 0 } } do
      rig:run "1s"
      step[1]:set(step[2])
    end
    rig:run "7s"
    assert.equal("2@10 7@30 7@40 tick ", fw:output())
  end)

  it("sleeps until an interrupt, even a masked one, or until its time-out", function()
    local fw = boot [[
      static void on_edge(unsigned pin) { printf("handler "); }
      int main(void) {
        gr_pin_set_interrupt(2, GR_EDGE_FALLING, on_edge);
        printf("%d ", gr_sleep_us(1000));
        gr_interrupts_enable(false);
        printf("%d ", gr_sleep_us(GR_FOREVER));
        gr_interrupts_enable(true);
        for (;;) gr_sleep_us(GR_FOREVER);
      }]]
    gauge:write("ic_power_mode", 1)
    rig:run "1y"
    assert.equal("0 ", fw:output())
    gauge:write("alarm_low_cell_voltage", 4500)
    rig:run "3s"
    assert.equal("0 1 handler ", fw:output())
  end)

  it("gets the port's error codes, its own time-out and bus recovery", function()
    local fw = boot [[
      int read_word(void) { uint8_t rx[3]; return gr_i2c_transfer(0x0B, (uint8_t[]){0x1A}, 1, rx, 3); }
      void set_timeout(uint64_t us) { gr_i2c_set_timeout_us(us); }
      int recover(void) { return gr_i2c_recover(); }]]
    for kind, code in pairs { nack_address = -1, nack_data = -2, stretch = -3, arbitration_lost = -5 } do
      rig:inject { kind = kind }
      assert.equal(code, fw:call "read_word")
    end
    fw:call("set_timeout", 0)
    rig:inject { kind = "stretch", duration = "5s" }
    assert.equal(0, fw:call "read_word")
    rig:inject { kind = "stuck_sda" }
    assert.same({ -4, 0, 0 }, { fw:call "read_word", fw:call "recover", fw:call "read_word" })
    rig:expect_violation "port.hung_on_bus"
  end)

  local counter = [[
    int boots;
    static int constructed;
    __attribute__((constructor)) static void construct(void) { constructed += (int)gr_now_us() + 1; }
    void reboot_self(void) { gr_system_reset(); }
    int main(void) {
      printf("%d %d\n", ++boots, constructed > 0);
      gr_pin_write(4, 1);
      gr_i2c_transfer(0x0B, NULL, 0, NULL, 0);
      for (;;) gr_sleep_us(GR_FOREVER);
    }]]

  it("gets fresh statics and lets go of its pins at every kind of reset", function()
    local fw = boot(counter)
    rig:run "1s"
    assert.equal(1, fw:pin(4):get())
    rig:inject { kind = "controller_reset", byte = 0 }
    fw:reset()
    assert.equal(0, fw:pin(4):get())
    rig:run "1s"
    expect.error("was reset during the call of reboot_self", fw.call, fw, "reboot_self")
    rig:run "1s"
    assert.equal(("1 1\n"):rep(4), fw:output())
  end)

  it("has statics of its own in each instance of one file", function()
    local instances = { boot(counter), rig:firmware(box:path "fw.so"), rig:firmware(box:path "fw.so") }
    rig:run "1s"
    instances[2]:reset()
    rig:run "1s"
    assert.same({ "1 1\n", "1 1\n1 1\n", "1 1\n" },
      { instances[1]:output(), instances[2]:output(), instances[3]:output() })
  end)

  it("shares the bus with the script, even with no gap between its transfers", function()
    boot "int main(void) { for (uint8_t rx[3];;) gr_i2c_transfer(0x0B, (uint8_t[]){0x0C}, 1, rx, 3); }"
    for _ = 1, 20 do
      rig:run "333us"
      assert.equal(0x1001, gauge:read "number_of_the_parameter")
    end
    for _, transfer in ipairs(rig:transfers()) do
      assert.equal(transfer.source == "script" and 0x1001 or 0x001E, transfer.value)
    end
  end)

  it("that hangs in a transfer keeps the script off the bus until it is reset", function()
    local fw = boot "int main(void) { gr_i2c_set_timeout_us(0); for (;;) gr_i2c_transfer(0x0B, NULL, 0, NULL, 0); }"
    local fault = rig:inject { kind = "stuck_scl" }
    rig:run "1s"
    assert.same({ nil, "bus_stuck" }, { rig.i2c:transfer(0x0B) })
    expect.contains(rig:trace(), "in_progress")
    fw:reset()
    fault:clear()
    assert.same({}, rig.i2c:transfer(0x0B))
    rig:expect_violation "port.hung_on_bus"
  end)

  it("may reuse the C library's names", function()
    local fw = boot "int error = 7; int read(void) { return error; } int go(void) { return read(); }"
    assert.equal(7, fw:call "go")
  end)

  it("has its own std::cout, on each of two rigs and after the first is gone", function()
    box:write("fw.cpp", [[
      #include <gaugerig/port.h>
      #include <iostream>
      int main() { for (;; gr_delay_us(1000000)) std::cout << "tick" << std::endl; }]])
    box:expect(0, "cc", "-o", "fw.so", "fw.cpp")
    local first = require("gaugerig.rig").new(1)
    local first_fw, fw = first:firmware(box:path "fw.so"), rig:firmware(box:path "fw.so")
    first:run "1s"
    rig:run "1s"
    assert.equal("tick\n", first_fw:output())
    Rig.core(first):close()
    rig:run "1s"
    assert.equal("tick\ntick\n", fw:output())
  end)

  it("can be C++, with fresh objects after a reset", function()
    box:write("fw.cpp", [[
      #include <gaugerig/port.h>
      #include <string>
      inline std::string &log() { static std::string text = "a"; return text; }
      int main() { log() += "b"; puts(log().c_str()); for (;;) gr_delay_us(1000000); }]])
    box:expect(0, "cc", "-o", "fw.so", "fw.cpp")
    local fw = rig:firmware(box:path "fw.so")
    for _ = 1, 3 do
      assert.equal("ab", fw:wait_for(".+", "1s"))
      fw:reset()
    end
  end)

  it("can be reset after a crash", function()
    local fw = boot "int *nowhere; int crash(void) { return *nowhere; } int fine(void) { return 1; }"
    expect.error("null pointer", fw.call, fw, "crash")
    expect.error("null pointer", rig.verify, rig)
    fw:reset()
    assert.equal(1, fw:call "fine")
  end)

  it("is refused with the reason when the file will not do", function()
    local whole = box:read(box:firmware("int x;"):match "[^/]+$")
    expect.error("not a shared object", rig.firmware, rig, box:path "fw.c")
    expect.error("the file is empty", rig.firmware, rig, box:write("empty.so", ""))
    expect.error("cut short", rig.firmware, rig, box:write("short.so", whole:sub(1, 3000)))
    expect.error("not a file", rig.firmware, rig, box.directory)
    box:write("u.c", "void HAL_Init(void); int main(void) { HAL_Init(); }")
    box:succeed "cc -shared -fPIC -o u.so u.c"
    expect.error("undefined symbol: HAL_Init", rig.firmware, rig, box:path "u.so")
  end)
end)
