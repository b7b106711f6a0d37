local Bench = require "bench"
local helpers = require "helpers"

describe("da1468x USB", function()
  it("shows VBUS in its comparators", function()
    local chip = Bench.new().chip
    for mv, bits in pairs { [5000] = 0x1824, [3900] = 0x1024, [3500] = 0x1020, [3300] = 0x0010 } do
      chip:plug("dcp", { source_mv = mv })
      assert.equal(bits, chip:read "ana_status" & 0x1834)
    end
  end)

  it("interrupts on the enabled edges of VBUS until it is cleared", function()
    local chip = Bench.new().chip
    for mask = 0, 3 do
      chip:write("vbus_irq_mask", mask)
      for bit, port in ipairs { "none", "dcp" } do
        chip:plug(port)
        assert.equal(mask >> bit - 1 & 1, chip:pin("VBUS_IRQ"):get())
        chip:write("vbus_irq_clear", 0)
        assert.equal(0, chip:pin("VBUS_IRQ"):get())
      end
    end
  end)

  it("tells the ports apart by contact, primary and secondary detection", function()
    for port, expected in helpers.sorted_pairs {
      none = { 0x14, 0, 0 }, sdp = { 0, 0, 0 }, cdp = { 0, 2, 0 }, dcp = { 0, 2, 1 },
      ps2 = { 0x3C, 2, 1 }, proprietary = { 0x2C, 2, 1 },
    } do
      local chip, seen = Bench.new({}, { port = port }).chip, {}
      for step, control in ipairs { 0x03, 0x25, 0x19 } do
        chip:write("usb_charger_ctrl", control)
        seen[step] = chip:read "usb_charger_stat" & (step == 1 and 0x3F or 0x03)
      end
      assert.same(expected, seen, port)
    end
  end)

  it("raises the detector event at contact, until MAEV is read", function()
    local chip = Bench.new({}, { port = "none" }).chip
    chip:write("usb_charger_ctrl", 0x03)
    chip:read "usb_maev"
    chip:write("usb_mamsk", 0x0800)
    assert.equal(0, chip:pin("USB_IRQ"):get())
    chip:plug "sdp"
    assert.equal(1, chip:pin("USB_IRQ"):get())
    assert.same({ 0x0800, 0, 0 }, { chip:read "usb_maev", chip:read "usb_maev", chip:pin("USB_IRQ"):get() })
  end)

  it("notices a new battery", function()
    local bench = Bench.new()
    bench.cell:remove()
    assert.equal(0, bench.chip:read "ana_status" & 0x0A)
    bench.cell:insert()
    assert.equal(0x0A, bench.chip:read "ana_status" & 0x0A)
  end)
end)
