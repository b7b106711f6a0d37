local Sandbox = require "sandbox"
local captures = require "captures"
local expect = require "expect"

local WRITE_APA, READ_APA = "0Bw 0B 2D 2D 7B", "0Bw 0B 0Br 2D 2D C3-"
local READ_OTHER_APA = "0Bw 0B 0Br 2E 2D FC-"
local READ_3700_MV, READ_RSOC = "0Bw 09 0Br 74 0E B7-", "0Bw 0D 0Br 2A 00 1F-"
local READ_WITHOUT_CRC = "0Bw 09 0Br 74 0E-"

local has = expect.contains

describe("gaugerig replay", function()
  local box = Sandbox.for_each_test()

  local function replay_on(chip, status, text, ...)
    box:write("capture", text)
    return box:expect(status, "replay", "--chip", chip, "capture", ...)
  end

  local function replay(...) return replay_on("lc709205f", ...) end

  for _, format in ipairs { "vcd", "sigrok", "logic_1", "logic_2" } do
    local write = captures[format]

    describe(format, function()
      it("passes a chip that agrees, with measured values and other chips apart", function()
        local output = replay(0, write { WRITE_APA, "50w 00 01", READ_APA, READ_3700_MV })
        has(output, "3 transfers replayed: 0 exact differences, 0 broken rules")
        has(output, "cell_voltage: captured 74 0E (3700 mV), emulator ")
        has(output, "Ignored 1 transfer to other addresses (0x50: 1)")
      end)

      it("lists a byte and an ACK that differ, and a broken rule", function()
        local output = replay(1, write { WRITE_APA, READ_OTHER_APA, "0Bw-", READ_WITHOUT_CRC })
        has(output, "apa: captured 2E 2D, emulator 2D 2D")
        has(output, "address to write: captured NACK, emulator ACK")
        has(output, "lc709205f.crc_not_read")
        has(output, "2 exact differences, 1 broken rule,")
      end)

      it("blames nobody for where the capture begins or ends", function()
        local text = write { READ_3700_MV, WRITE_APA, READ_APA }
        local header = text:match "^.-#0 [^\n]*\n" or text:match "^[Tn][^\n]*\n" or ""
        local _, line_count = text:gsub("\n", "")
        local body = text:sub(#header + 1):gsub("[^\n]*\n", "", line_count // 10)
        for cut_bytes = 3, #body // 3, #body // 13 do replay(0, header .. body:sub(1, -cut_bytes)) end
      end)
    end)
  end

  it("wants a CRC that is right for the captured value", function()
    local output = replay(1, captures.vcd { (READ_3700_MV:gsub("74", "75")) })
    has(output, "CRC of cell_voltage: captured " .. READ_3700_MV:sub(-3, -2) .. ", but the captured data needs")
    has(output, "1 exact difference,")
  end)

  it("counts one damaged byte of a setting once", function()
    has(replay(1, captures.vcd { WRITE_APA, (READ_APA:gsub("2D", "2F", 1)) }), "1 exact difference,")
  end)

  it("judges earlier settings and the starting flow only from power-on", function()
    local text = captures.vcd { "@0.2 " .. READ_APA, READ_RSOC }
    local output = replay(0, text)
    has(output, "1 earlier values differ")
    has(output, "lc709205f.not_initialised depends on what came before the capture")
    has(replay(1, text, "--power-on", "0"), "1 exact difference, 1 broken rule")
  end)

  it("wants an earlier setting to keep its value", function()
    has(replay(1, captures.vcd { READ_APA, READ_OTHER_APA }), "apa: captured 2E 2D, but earlier 2D 2D")
  end)

  it("plays at the capture's times", function()
    local transfers = { "@0.05 0Bw-", "@0.1 " .. WRITE_APA }
    replay(0, captures.logic_2(transfers), "--power-on", "0")
    has(replay(1, captures.logic_2(transfers), "--power-on", "0.04"), "at 0.100010 s: lc709205f address to write")
    replay(0, captures.sigrok(transfers, 4e6), "--power-on", "0", "--sample-rate", "4MHz")
    replay(1, captures.sigrok(transfers, 4e6), "--power-on", "0", "--sample-rate", "8MHz")
  end)

  it("measures the clock", function()
    replay(0, captures.vcd({ WRITE_APA }, 410000))
    has(replay(1, captures.vcd({ WRITE_APA }, 500000)), "SCL ran at 500000 Hz")
  end)

  it("tells a STOP from a repeated START", function()
    has(replay(1, captures.vcd { "0Bw 09", "0Br FF FF FF-" }), "lc709205f.stop_before_read")
  end)

  it("takes signal names, and lists them when it cannot tell", function()
    local text = captures.vcd { WRITE_APA }:gsub("SCL", "D0"):gsub("SDA", "D1")
    has(replay(2, text), "capture:6: no 1-bit signal is named SCL; give --scl with one of: board.D0, board.D1")
    replay(0, text, "--scl", "D0", "--sda", "board.D1")
  end)

  it("takes addresses of 8 bits when told", function()
    local text = captures.logic_1 { WRITE_APA }
    has(replay(2, text), "no whole transfer to lc709205f at 0x0B, only 1 transfer to other addresses (0x16: 1)")
    replay(0, text, "--address-bits", "8")
  end)

  it("follows the bq35100's pointer, MAC block and GE", function()
    local device_type = { "55w 3E 01 00", "55w 3E 55r 01 00 00 01-", "55w 06 55r A0 0B 10 0E-" }
    has(replay_on("bq35100", 0, captures.vcd(device_type)), "voltage: captured 10 0E (3600 mV)")
    device_type[2] = "55w 3E 55r 01 00 00 02-"
    has(replay_on("bq35100", 1, captures.vcd(device_type)), "MAC byte 0x41: captured 02, emulator 01")

    local text = captures.vcd { "55w 00 11 00" }:gsub("%$upscope", "$var wire 1 g GE $end %0"):gsub("#0 ", "#0 1g ")
    replay_on("bq35100", 0, text)
    has(replay_on("bq35100", 1, text .. "#900000000 0g\n"), "bq35100.ge_dropped_early")
  end)

  it("wants a flash block's checksum to be right for the captured block", function()
    local block = "55w 3E 55r 00 40 07" .. (" 00"):rep(31)
    replay_on("bq35100", 0, captures.logic_2 { "55w 3E 00 40", block .. " B8 24-" })
    has(replay_on("bq35100", 1, captures.logic_2 { "55w 3E 00 40", block .. " B9 24-" }), "needs B8")
  end)

  it("keeps the ADS7142's conversions apart from its settings", function()
    has(replay_on("ads7142", 0, captures.vcd { "18w 08 19 20", "18w 10 19", "18r 20-", "18r 12 30-" }), "conversion")
    replay_on("ads7142", 0, captures.vcd { "18w 10 19 18r 21-" })
    has(replay_on("ads7142", 1, captures.vcd { "00w 06", "18w 10 19 18r 21-" }), "nclk_sel: captured 21, emulator 00")
  end)

  it("starts each rig of a log afresh", function()
    local function transfer(time_s, written, reply)
      return ('{"event":"transfer","time_s":%s,"source":"firmware","address":24,"written":[%s],"reply":[%s],'
        .. '"status":"ok","addresses_acked":%d}\n'):format(time_s, written, reply, reply == "" and 1 or 2)
    end
    local rig = '{"event":"test","name":"a \\"b\\" \\u00e9"}\n{"event":"rig"}\n'
    local log = '{"gaugerig_log":1}\n' .. rig .. transfer(1, "8,25,32", "") .. transfer(2, "16,25", "32") .. rig
    has(replay_on("ads7142", 0, log .. transfer(1, "16,25", "0")), "3 transfers replayed")
    has(replay_on("ads7142", 1, log .. transfer(1, "16,25", "32")), "capture:8 at 1.000000 s: ads7142 nclk_sel")
  end)

  describe("on gaugerig's own recordings", function()
    before_each(function()
      box:write("scenario.lua", [[
        local gaugerig = require "gaugerig"
        for _, apa in ipairs { 0x2D2D, 0x1010 } do
          it("sets " .. apa, function()
            local rig = gaugerig.new()
            local gauge = rig:chip("lc709205f", { cell = rig:cell { capacity_mah = 1000, soc_pct = 60 } })
            rig.i2c:transfer(0x0B, { 0x09 }, 3)
            rig:run "100ms"
            gauge:read "apa"
            gauge:write("apa", apa)
            gauge:read "apa"
            gauge:read "cell_voltage"
          end)
        end]])
      box:expect(0, "run", "scenario.lua", "--vcd", "own.vcd", "--log", "own.jsonl")
    end)

    local SAME = "10 transfers replayed: 0 exact differences, 0 broken rules, 0 warnings; 0 measured and 0 earlier"
    local ONE = "1 exact difference, 0 broken rules, 0 warnings; 0 measured and 0 earlier"

    it("finds nothing in the log, and then one changed byte", function()
      has(replay(0, box:read "own.jsonl"), SAME)
      local output = replay(1, (box:read "own.jsonl":gsub('"reply":%[45,', '"reply":[44,')))
      has(output, "apa: captured 2C 2D, emulator 2D 2D")
      has(output, ONE)
    end)

    it("finds nothing in the VCD, and then one changed byte", function()
      local text = box:read "own.vcd"
      has(replay(0, text), SAME)

      -- SDA stays low for the lone 1 in the first 0x10 that is read back. That is this many clocks into the rig.
      local wanted_clock = 10 + 56 + 46 + 28 + 4
      local scl, sda = text:match "wire 1 (%u+) scl", text:match "wire 1 (%u+) sda"
      local before, rig = text:match("^(.*\nr1 " .. text:match "real 64 (%u+) rig " .. ")(\n.*)$")
      local clock = 1
      local output = replay(1, before .. rig:gsub("[^\n]+", function(line)
        if line == "1" .. scl then clock = clock + 1 end
        return clock == wanted_clock and line == "1" .. sda and "0" .. sda or line
      end))
      has(output, "apa: captured 00 10, emulator 10 10")
      has(output, ONE)
    end)
  end)

  it("names the file, line and cause of bad input", function()
    local traffic = { WRITE_APA, READ_APA }
    for message, text in pairs {
      ["capture:1: this is not a VCD"] = "hello\n",
      ["capture:1: the file is empty"] = "",
      ['capture:2: time is "#ref!"'] = captures.logic_1(traffic):gsub("0%.%d+", "#REF!", 1),
      ['capture:8: "#x'] = captures.vcd(traffic):gsub("#1", "#x", 1),
      ['capture:9: "#5" goes back in time'] = captures.vcd(traffic):gsub("#%d+ 0!", "#5 0!", 1),
      ['capture:5: "data write: 0g" is not'] = captures.sigrok(traffic):gsub("Data write: 0B", "Data write: 0G"),
      ['capture:3: data is "-", not a byte'] = captures.logic_1(traffic):gsub("0x2D", "-"),
      ["capture:4: the time goes backwards"] = captures.logic_2(traffic):gsub('"data",0', '"data",-1', 1),
      ["capture:2: this is not a JSON object"] = '{"gaugerig_log":1}\n{"event":\n',
      ["capture:1: this gaugerig reads logs of version 1, not 2"] = '{"gaugerig_log":2}\n',
      ['capture:2: "time_s" must be'] = '{"gaugerig_log":1}\n{"event":"transfer"}\n',
    } do
      has(replay(2, text), message)
    end
  end)
end)
