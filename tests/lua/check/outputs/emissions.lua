local emissions = require "gaugerig.check.outputs.emissions"

local function line(text) return emissions.of("L" .. text)[1] end

describe("an emission of check", function()
  for _, row in ipairs {
    { "mv=3816 ma=-12", "mv=# ma=#", { 3816, -12 } },
    { "Battery: 3.75 V, +2.5e+2 mA", "Battery:# V,# mA", { 3.75, 250 } },
    { '{"v":3.5,"t":[-4,17]}', '{"v":#,"t":[#,#]}', { 3.5, -4, 17 } },
    { "1500,7,,,", "#,#,,,", { 1500, 7 } },
    { "2026-01-31", "#-#-#", { 2026, 1, 31 } },
    { "25C 12mA", "#C #mA", { 25, 12 } },
    { "\27[0;32mI (40) ok\27[0m", "I (#) ok", { 40 } },
    { "gauge dead", "gauge dead", {} },
  } do
    it(("has the shape %s"):format(row[2]), function()
      assert.same({ row[2], row[3] }, { line(row[1]).shape, line(row[1]).numbers })
    end)
  end

  it("keeps its shape whatever its padding or its checksum", function()
    assert.equal(line("v=  12 mV").shape, line("v=3816 mV").shape)
    assert.equal(line("$BAT,3816*4F").shape, line("$BAT,3790*12").shape)
    assert.equal(line("mv=3816 crc=AF").shape, line("mv=3790 crc=12").shape)
  end)

  it("does not take a printed # for a number", function()
    assert.same({ 1, "cell ##" }, { line("cell #2").count, line("cell #2").template })
    assert.are_not.equal(line("cell # ok").shape, line("cell 2 ok").shape)
  end)

  it("has the resolution of each number's last digit", function()
    local resolutions = line("3816 3.82 1.5e+3").resolutions
    assert.is_nil(resolutions[1])
    assert.near(0.01, resolutions[2], 1e-12)
    assert.near(100, resolutions[3], 1e-9)
  end)

  it("keeps a negative remainder as a number that cannot be right", function()
    assert.same({ -math.huge }, line("t=-5.-3").numbers)
  end)

  it("has hexadecimal words and rows as bytes", function()
    for text, bytes in pairs {
      ["raw 0xEE8"] = "\x0E\xE8", ["TX 010EE8"] = "\x01\x0E\xE8", ["rx 0E E8 3C"] = "\x0E\xE8\x3C",
    } do
      assert.same({ { bytes }, {} }, { line(text).bytes, line(text).numbers })
    end
    assert.same({ 12, 34, 56 }, line("12 34 56").numbers)
  end)

  it("is read as bytes only where some line could not be decimal", function()
    local is_hex = {}
    emissions.note_hex(line "7 1000", is_hex)
    assert.same({}, is_hex)
    emissions.note_hex(line "7 0EE8", is_hex)
    assert.same({ [2] = true }, is_hex)
    assert.same({ 1, "2 1 B", "2 2 B", "2 1 >I2" }, emissions.fields(line "7 1000", is_hex, { "B", ">I2", "<f" }))
    assert.equal(4096, emissions.value(line "7 1000", "2 1 >I2"))
  end)

  it("gives a message's bytes in each order and sign, with and without its first byte in the shape", function()
    local any, paged = table.unpack(emissions.of "M\x42\x01\x0E\xE8")
    assert.same({ "to 0x42: 01 0E E8", "to 0x42: 3 bytes", "to 0x42: 3 bytes after 1" },
      { any.text, any.shape, paged.shape })
    for field, value in pairs { ["1 2 >I2"] = 3816, ["1 2 <I2"] = 59406, ["1 2 <i2"] = -6130, ["1 3 b"] = -24 } do
      assert.equal(value, emissions.value(any, field))
    end
    assert.is_nil(emissions.value(any, "1 3 >I2"))
    assert.same({ 1, 2, ">I2" }, { emissions.split "1 2 >I2" })
  end)

  it("reads text for a display as a line", function()
    local message = emissions.of("M\x3C\x80Bat 61%\0")[1]
    assert.same({ "message", "to 0x3C: Bat #%", { 61 } }, { message.kind, message.shape, message.numbers })
  end)

  it("gives a pin's level, and nothing for a boot", function()
    local pin = emissions.of("P\4\1")[1]
    assert.same({ "pin", "pin 4", { 1 } }, { pin.kind, pin.text, pin.numbers })
    assert.same({}, emissions.of "B")
  end)

  it("gives each variable by its type, and no value for a NaN", function()
    local variables = { { kind = "unsigned", size = 2 }, { kind = "signed", size = 2 }, { kind = "float", size = 4 },
      { kind = "float", size = 8 } }
    local entry = "V" .. string.pack("=I2I2fd", 0xFFFE, 0xFFFE, 3.75, 0 / 0)
    assert.same({ 65534, -2, 3.75 }, emissions.of(entry, variables)[1].numbers)
  end)
end)
