-- The calls that a scenario makes on firmware. tests/harness/firmware has the ways to run it.
local Sandbox = require "sandbox"
local expect = require "expect"
local rigs = require "rigs"

describe("in-process firmware", function()
  local box = Sandbox.for_each_test()
  local rig, gauge

  before_each(function() rig, gauge = rigs.lc709205f "100ms" end)

  local function boot(source) return rig:firmware(box:firmware(source), { pins = { [2] = gauge:pin "ALARMB" } }) end

  it("is waited for by whole lines that it has yet to print", function()
    local fw = boot [[
      int main(void) { for (int i = 1;; i++) { printf("n=%d", i); gr_delay_us(500000); printf("0 end\r\n"); } }]]
    assert.same({ "10", "end" }, { fw:wait_for("n=(%d+) (%a+)$", "1s") })
    assert.near(0.6, rig:now_s(), 0.001)
    assert.equal("20", fw:wait_for("n=(%d+)", "1s"))
    expect.error('no line matching "n=10 " within 2s (an earlier line did match)', fw.wait_for, fw, "n=10 ", "2s")
  end)

  it("can be waited for line by line when it prints several at once", function()
    local fw = boot 'int main(void) { for (int i = 0;; i++) { printf("a=%d\\nb=%d\\n", i, i); gr_delay_us(1000); } }'
    local function next_value(name) return fw:wait_for(name .. "=(%d)", "1s") end
    assert.same({ "0", "0", "1" }, { next_value "a", next_value "b", next_value "b" })
  end)

  it("without main() fails the rig until something calls it", function()
    local fw = boot "void app_main(void) {}"
    rig:run "1s"
    expect.error("it has no main(), and nothing called it", rig.verify, rig)
    expect.error("must be an integer", fw.call, fw, "app_main", 3.0)
    fw:call "app_main"
    rig:verify()
  end)

  it("shows its variables", function()
    local fw = boot [[
      uint16_t small = 3778; int16_t negative = -5; float real = 1.5f; bool flag = true; char text[6] = "hi";
      static int hidden; int *keep = &hidden;]]
    assert.same({ 3778, -5, 65531, 1.5, true, "hi", { 0xFB, 0xFF } }, {
      fw:get "small", fw:get("negative", "int16"), fw:get("negative", "uint16"), fw:get("real", "float"),
      fw:get("flag", "bool"), fw:get("text", "string"), fw:get("negative", "bytes"),
    })
    expect.error('say whether it is "int16" or "uint16"', fw.get, fw, "negative")
    expect.error("has 2 bytes, so it is not of type int32", fw.get, fw, "small", "int32")
    expect.error('exports no variable "hidden"', fw.get, fw, "hidden")
    expect.error('exports no variable "stdout"', fw.get, fw, "stdout")
  end)

  it("has its functions called on virtual time", function()
    local fw = boot [[
      int sum(int a, int b, int c, int d, int e, int f) { gr_delay_us(2000000); return a + b + c + d + e + f; }
      int16_t narrow(int x) { return (int16_t)x; }
      float half(int x) { return x / 2.0f; }
      int first(const char *text, bool twice) { return text[0] << twice; }
      void hang(void) { gr_sleep_us(GR_FOREVER); }
      int main(void) { for (;;) gr_delay_us(3600000000u); }]]
    assert.equal(-15, fw:call("sum", 1, 2, 3, 4, 5, -30))
    assert.near(2.1, rig:now_s(), 0.001)
    assert.equal(-1, fw:call("narrow", 0xFFFF, { returns = "int16" }))
    assert.equal(2.5, fw:call("half", 5, { returns = "float" }))
    assert.equal(130, fw:call("first", "A", true))
    expect.error('exports no function "nothing"', fw.call, fw, "nothing")
    expect.error("hang did not return within 5s", fw.call, fw, "hang", { timeout = "5s" })
    expect.error("an earlier call has not returned", fw.call, fw, "half", 1)
  end)

  it("is blamed for its own violations only, and may be allowed or expected to break a rule", function()
    local fw = boot [[
      void short_read(void) { uint8_t rx[2]; gr_i2c_transfer(0x0B, (uint8_t[]){0x1A}, 1, rx, 2); }
      void stray_pin(void) { gr_pin_read(9); }]]
    rig.i2c:transfer(0x0B, { 0x1A }, 2)
    fw:call "stray_pin"
    rig:verify()
    rig:allow_violation "port.unwired_pin"
    fw:call "short_read"
    expect.error("lc709205f.crc_not_read at 0.101 s: number_of_the_parameter (0x1A) was read", rig.verify, rig)
    rig:allow_violation "lc709205f.crc_not_read"
    rig:expect_violation "lc709205f.bus_too_fast"
    expect.error("lc709205f.bus_too_fast was expected", rig.verify, rig)
    rig.i2c:configure { speed_hz = 1000000 }
    fw:call "short_read"
    rig:verify()

    local seen = {}
    for index, violation in ipairs(rig:violations()) do seen[index] = violation.source .. " " .. violation.severity end
    assert.same({ "script error", "firmware warning", "firmware error", "firmware error", "firmware error" }, seen)
  end)
end)
