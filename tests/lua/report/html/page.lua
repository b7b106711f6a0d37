local Sandbox = require "sandbox"
local drivers = require "drivers"
local gauge_prelude = require "gauge_prelude"
local page = require "gaugerig.report.html.page"
local paths = require "gaugerig.paths"
local shell = require "gaugerig.shell"

local BENCH = gauge_prelude "1s"

local FAILING = BENCH .. [[
it("passes", function() bench() end)
it("<script>", function()
  local rig, gauge, cell = bench()
  gauge:write("alarm_low_cell_voltage", 3300)
  gauge:write("ic_power_mode", 1)
  rig:inject { kind = "nack_data", chip = gauge, byte = 1 }
  pcall(gauge.read, gauge, "rsoc")
  for _ = 1, 3000 do gauge:read "ic_power_mode" end
  rig:firmware "fw.so"
  cell:force { voltage_mv = 3200 }
  rig:run "20s"
  gauge:read "cell_voltage"
  print "<!--<script>\255"
  error "<b>wrong</b>"
end)
]]

describe("--html", function()
  local box = Sandbox.for_each_test()

  ---Returns what each js: step printed. Fails on any console error.
  local function browse(...)
    local output = box:succeed(Sandbox.python_line("browser.py", "r.html", ...))
    local lines = {}
    for line in output:gmatch "([^\n]*)\n" do table.insert(lines, line) end
    return lines
  end

  local function texts(selector)
    return ("js:[...document.querySelectorAll('%s')].map((node) => node.textContent).join('|')"):format(selector)
  end

  ---The least and greatest value of the first series with this name, and its last high.
  local function extremes(key, after)
    local runs = load("return {" .. box:read "r.html":match((after or "") .. '"' .. key .. '":%[(.-)%]') .. "}")()
    local low, high = math.huge, -math.huge
    for at = 1, #runs, 4 do low, high = math.min(low, runs[at + 2]), math.max(high, runs[at + 3]) end
    return low, high, runs[#runs]
  end

  it("shows failures first and names as text, zooms and filters, in Chromium", function()
    box:firmware 'int main(void) { puts("</script><img src=x>"); for (;;) gr_delay_us(1000000); }'
    box:write("s.lua", FAILING)
    box:expect(1, "run", "s.lua", "--html", "r.html")
    local seen = browse(texts ".name", texts ".message", "js:document.querySelectorAll('img, pre b').length",
      texts ".lane text", texts ".waveform .label, .waveform .ack", texts ".key span[style]",
      texts ".shown", "drag:.graph", texts ".shown", "js:document.querySelectorAll('.fault .mark').length",
      "click:.plot button", texts ".shown", "js:document.querySelectorAll('.fault .mark').length",
      "click:.bar input", "type:PRINTED", texts "tbody td:nth-child(3)",
      "js:document.querySelector('.bar input').select()", "type:read cell_voltage", "click:tr[tabindex]",
      texts ".waveform .ack", "js:piecesOf({ address: 11, written: [13], reply: [], written_count: 1, " ..
      "status: 'nack_data' })[2].sda.replace(/(.).../g, '$1')")
    assert.same({ "<script>|passes", "<b>wrong</b>", "0", "violations|faults|lc709205f.ALARMB",
      "S|0B write|A|0D|N|P", "terminals|into the cell|true|reported by lc709205f" }, { table.unpack(seen, 1, 6) })
    local from_s, to_s = seen[8]:match "^(%S+) to (%S+) s$"
    assert.near(0.34 * tonumber(seen[7]:match "^0 to (%S+) s$"), to_s - from_s, 1)
    assert.same({ "0", seen[7], "1", "</script><img src=x>" }, { table.unpack(seen, 9, 12) })
    assert.same({ "A|A|A|A|A|N", "000011011" }, { table.unpack(seen, 14, 15) })
  end)

  it("shows a check's findings, what it did not judge and its grid, in Chromium", function()
    box:firmware [[
      int main(void) {
        for (;; gr_delay_us(1000000)) {
          uint8_t code = 0x09, reply[3];
          if (gr_i2c_transfer(0x0B, &code, 1, reply, 3) == GR_I2C_NACK_DATA) abort();
        }
      }]]
    local output = box:expect(1, "check", "fw.so", "--chip", "lc709205f", "--repeats", "1", "--html", "r.html")
    local found = drivers.findings(output)
    local seen = browse(texts ".name", texts ".note li", "click:.hit[title*=crash] button",
      "js:[...document.querySelectorAll('details')].find((view) => view.querySelector('.name').textContent == 'crash')"
      .. ".innerText.replace(/\\s+/g, ' ')",
      "js:document.querySelectorAll('.grid thead td, .grid thead th')"
      .. "[document.querySelector('.hit[title*=\"crash, after nack_data\"]').cellIndex].textContent",
      texts ".grid tbody th")
    assert.equal(table.concat(found, "|"), seen[1])
    assert.matches(output:match "Not judged: ([^\n]*)%.\n", seen[2], 1, true)
    assert.matches("Time line.*fault: nack_data.*steady: voltage %d+ mV", seen[3])
    assert.matches("a fault struck.*%(fault: nack_data%).*Recent events", seen[3])
    assert.equal("nack_data", seen[4])
    assert.matches("^read 1 of lc709205f.cell_voltage", seen[5])
  end)

  it("opens a check with its findings and what it did not judge, and marks a reset, in Chromium", function()
    local output = box:expect(1, "check", paths.fixture "lc709205f/misses_gauge_reset.so", "--chip", "lc709205f",
      "--chip", "bq35100", "--repeats", "0", "--html", "r.html")
    local seen = browse(texts "header + section h2, header + section + section h2", texts "header .not-judged",
      texts ".overview a", texts "#item-1 .caption", texts "#item-1 .repeat")
    assert.same({ "Findings|Not judged", "2 not judged" }, { seen[1], seen[2] })
    assert.equal(drivers.findings(output)[1], seen[3]:match "[^|]+")
    assert.matches("lc709205f reset", seen[4])
    assert.equal(output:match "  (gaugerig run [^\n]+)", seen[5])
  end)

  it("plots only what moved in an overview, with each mark on each plot, in Chromium", function()
    local function item(name, voltage_mv, temp_c)
      local cell = { bucket_s = 1, voltage_mv = { 0, 10, 3800, 3800, 10, 11, voltage_mv, voltage_mv },
        current_ma = { 0, 21, -0.004, -0.002 }, charge_pct = { 0, 21, 60, 60 },
        temp_c = { 0, 10, 25, 25, 10, 11, temp_c, temp_c }, gauges = {} }
      local strike = { line = "  15.000000  firmware  read  gauge  (fault: bad_crc)", count = 3 }
      return { name = name, status = "found", is_failure = true, place = "after a reset",
        messages = { "<b>first</b>", "second" }, sources = { "gauge.c:41 in gauge_start", "main.c:7 in main" },
        recordings = { { length_s = 20, cells = { cell }, events = {}, event_count = 0,
          lanes = { { kind = "fault", name = "faults", marks = { strike } } },
          marks = { { time_s = 10, label = "<i>reset</i>" } } } } }
    end
    local steady = item("steady", 3801, 25)
    assert.is_nil(page.write(box:path "r.html", { title = "t", overview = true, totals = {}, notes = {},
      items = { steady, steady, steady, item("moves", 3300, -5) } }))
    local seen = browse(texts ".overview li:last-child div > *", texts "#item-1 .plot h3, #item-1 .key b",
      texts "#item-1 .caption", texts "#item-1 .steady", texts "#item-1 .sources", texts "#item-4 .key b",
      "click:.overview li:last-child a", texts "#item-4 .key b", texts "#item-4 .caption", texts "#item-4 .steady",
      "js:document.querySelector('#item-4').getBoundingClientRect().bottom <= innerHeight",
      "js:(([line, tick]) => Math.abs(line.left - tick.left) < 3)(['.caption', '.mark'].map((selector) => "
      .. "document.querySelector('#item-4 ' + selector).getBoundingClientRect()))")
    local captions = "<i>reset</i>|fault: bad_crc, 3 times from here"
    assert.same({ "moves|after a reset|<b>first</b>", "Time line|", captions,
      "The cell was steady: voltage 3801 mV, current 0 mA, charge 60 %, temperature 25 °C.",
      "gauge.c:41 in gauge_start", "main.c:7 in main", "", "Voltage, mV|Temperature, °C", captions .. "|" .. captions,
      "The cell was otherwise steady: current 0 mA, charge 60 %.", "True", "True" }, seen)
  end)

  it("plots a run's temperature if it moved, in Chromium", function()
    box:write("s.lua", BENCH .. [[
      it("cools", function()
        local rig, _, cell = bench()
        cell:set { temp_c = -10 }
        rig:run "1s"
      end)]])
    box:expect(0, "run", "s.lua", "--html", "r.html")
    assert.same({ -10, 25, -10 }, { extremes "temp_c" })
    assert.same({ "Voltage, mV|Current, mA|Charge, %|Temperature, °C" }, browse(texts ".key b"))
  end)

  it("keeps a millisecond's peak in a year, and no value that lasted no time", function()
    box:write("s.lua", BENCH .. [[
      it("dips", function()
        local rig, _, cell = bench()
        cell:force { voltage_mv = 4400 }
        cell:force { voltage_mv = 3000 }
        rig:run "1ms"
        cell:force {}
        cell:set { load_ma = 900 }
        rig:run "1ms"
        cell:set { load_ma = 0 }
        rig:run "1y"
        print(cell:state().soc_pct)
      end)]])
    box:expect(0, "run", "s.lua", "--html", "r.html")
    local low_mv, high_mv = extremes "voltage_mv"
    assert.equal(3000, low_mv)
    assert.near(3830, high_mv, 50)
    assert.near(-900, extremes "current_ma", 0.1)
    assert.near(tonumber(box:read "r.html":match '"output":"([%d.]+)'), select(3, extremes "charge_pct"), 0.1)
  end)

  it("plots the gauge's register as the reported charge", function()
    box:write("s.lua", BENCH .. [[
      it("jumps", function()
        local rig, gauge, cell = bench()
        cell:set { soc_pct = 10 }
        rig:run "1s"
        print(gauge:read "rsoc")
      end)]])
    box:expect(0, "run", "s.lua", "--html", "r.html")
    assert.near(10, select(3, extremes "charge_pct"), 0.1)
    local _, _, reported_pct = extremes("charge_pct", '"gauges":%[{')
    assert.equal(tonumber(box:read "r.html":match '"output":"(%d+)'), reported_pct)
    assert(reported_pct > 40, "the gauge has already followed the jump")
  end)

  it("marks a broken rule, and blames its transfer", function()
    box:write("s.lua", BENCH .. [[
      it("breaks", function()
        local rig = bench()
        rig:firmware(gaugerig.fixture "lc709205f/crc_not_read.so")
        rig:run "10s"
      end)]])
    box:expect(1, "run", "s.lua", "--html", "r.html")
    assert.truthy(box:read "r.html":find '"kind":"violation"')
    assert.truthy(box:read "r.html":find '"blame":"[^"]*crc_not_read[^"]*",[^{]*"line":"[^"]*NO CRC')
  end)

  it("changes no result and no trace", function()
    local function run(...)
      local output = box:expect(1, "run", Sandbox.checkout .. "/scripts/lc709205f/firmware/crc.lua", "--trace", "--tap",
        "--firmware", paths.fixture "lc709205f/crc_ignored.so", ...)
      return assert(output:find "%(fault: " and output)
    end
    assert.equal(run(), run("--html", "r.html"))
  end)

  it("refuses a bad path or a missing library before it runs anything", function()
    box:write("s.lua", 'it("runs", function() io.open("ran", "w") end)')
    assert.matches("no directory none", box:expect(2, "run", "s.lua", "--html", "none/r.html"))
    assert.matches("is a directory", box:expect(2, "run", "s.lua", "--html", "."))
    assert.matches("will not write over s.lua", box:expect(2, "run", "--html", "s.lua", "s.lua"))
    assert.matches("no directory none", box:expect(2, "check", "fw.so", "--chip", "lc709205f", "--html", "none/r.html"))
    assert.matches("libjs%-dygraphs", select(2, box:shell(shell.join { "env", "GAUGERIG_DYGRAPHS=none.js",
      Sandbox.command, "run", "s.lua", "--html", "r.html" })))
    assert.is_nil(io.open(box:path "ran"))
  end)

  it("stays under 5 MB for ten years of the meter #slow", function()
    box:expect(0, "run", Sandbox.checkout .. "/scripts/meter/firmware", "--filter", "ten years of seasons", "--html",
      "r.html")
    local report = box:read "r.html"
    assert(tonumber(report:match '"length_s":([%d.]+)') > 3.1e8, "the run was not recorded to its end")
    assert(#report < 5e6, #report .. " bytes")
  end)
end)
