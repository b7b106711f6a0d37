-- --log and --vcd. Python's parser judges the JSON, and sigrok's decoder the waveforms.
local Sandbox = require "sandbox"
local expect = require "expect"
local gauge_prelude = require "gauge_prelude"

local PRELUDE = gauge_prelude "100ms"

local JSON_TO_LUA = [[
import json, sys
def lua(v):
    if isinstance(v, dict): return "{%s}" % ",".join("[%s]=%s" % (lua(k), lua(x)) for k, x in v.items())
    if isinstance(v, list): return "{%s}" % ",".join(map(lua, v))
    if isinstance(v, str): return '"%s"' % "".join("\\%03d" % b for b in v.encode())
    return json.dumps(v)
print("return", lua([json.loads(line.decode()) for line in open(sys.argv[1], "rb")]))
]]

describe("recordings", function()
  local box = Sandbox.for_each_test()

  local function record(status, scenario, ...)
    box:write("s.lua", PRELUDE .. scenario)
    return box:expect(status, "run", "s.lua", "--log", "a.jsonl", "--vcd", "a.vcd", ...)
  end

  ---The events of one kind, or all.
  local function events(kind)
    box:write("to_lua.py", JSON_TO_LUA)
    local lines, found = assert(load(box:succeed "/usr/bin/python3 -S to_lua.py a.jsonl"))(), {}
    assert.same({ gaugerig_log = 1 }, table.remove(lines, 1))
    for _, event in ipairs(lines) do
      if event.event == (kind or event.event) then table.insert(found, event) end
    end
    return found
  end

  local function outline()
    local words = {}
    for _, event in ipairs(events()) do
      table.insert(words, event.name or event.register or event.pin or event.text or event.event)
    end
    return table.concat(words, " ")
  end

  ---A signal's changes, as { time_s, value }.
  local function changes(name)
    local vcd = box:read "a.vcd"
    local tick_s = tonumber(vcd:match "%$timescale (%d+) ns") * 1e-9
    local identifier, now_ticks, found = assert(vcd:match("(%u+) " .. name .. " %$end")), -1, {}
    for line in vcd:gmatch "[^\n]+" do
      local ticks = tonumber(line:match "^#(%d+)$" or "")
      assert(not ticks or ticks > now_ticks, "time must move on")
      now_ticks = ticks or now_ticks
      local value = line:match("^([01x])" .. identifier .. "$") or line:match("^r(%S+) " .. identifier .. "$")
      if value then table.insert(found, { now_ticks * tick_s, tonumber(value) or value }) end
    end
    return found
  end

  local function decoded_by_sigrok()
    local output = box:succeed("sigrok-cli -I vcd:compress=1000 -i a.vcd -P i2c:scl=scl:sda=sda -A i2c="
      .. "start:repeat-start:stop:address-read:address-write:data-read:data-write:ack:nack")
    local words = {}
    for word in output:gmatch "i2c%-1: ([^\n]+)" do
      if word ~= "Read" and word ~= "Write" then table.insert(words, word) end
    end
    return words
  end

  ---What a decoder must say of the log's transfers. Those at the given indexes have no STOP.
  local function implied_by_log(unstopped)
    local words, is_open = {}, false
    local function add(format, byte, ack)
      table.insert(words, format:format(byte))
      table.insert(words, ack and "ACK" or "NACK")
    end
    for index, transfer in ipairs(events "transfer") do
      local acked_count, written, reply = transfer.addresses_acked, transfer.written, transfer.reply
      local function address(direction)
        table.insert(words, is_open and "Start repeat" or "Start")
        add("Address " .. direction .. ": %02X", transfer.address, acked_count > 0)
        acked_count, is_open = acked_count - 1, true
      end
      if #written > 0 or #reply == 0 then address "write" end
      for at, byte in ipairs(written) do
        add("Data write: %02X", byte, at < #written or transfer.status ~= "nack_data")
      end
      if #reply > 0 or (#written > 0 and transfer.status == "nack_address") then address "read" end
      for at, byte in ipairs(reply) do add("Data read: %02X", byte, at < #reply) end
      is_open = unstopped[index]
      if not is_open then table.insert(words, "Stop") end
    end
    return words
  end

  it("draws what sigrok decodes to exactly the transfers of the log", function()
    record(0, [[
      it("faults $end", function()
        local rig, gauge = bench()
        gauge:write("apa", 0x2D2D)
        rig.i2c:transfer(0x55, { 1 }, 0)
        for _, fault in ipairs {
          { kind = "nack_data" }, { kind = "nack_address", byte = 2 }, { kind = "stretch", duration = "5ms" },
          { kind = "flip_bit", bit = 3 },
        } do
          rig:inject(fault)
          rig.i2c:transfer(0x0B, { 0x09 }, 3)
        end
        rig.i2c:on_reply(function() return 250 end)
        gauge:read "rsoc"
      end)
      it("long and fast", function()
        local rig = bench()
        rig.i2c:configure { speed_hz = 400000 }
        rig.i2c:transfer(0x0B, { 0x09 }, 70)
        bench().i2c:transfer(0x0B, {}, 2)
      end)]], "-j", "2")
    local transfers, statuses = events "transfer", {}
    for index, transfer in ipairs(transfers) do statuses[index] = transfer.status .. transfer.addresses_acked end
    assert.equal("ok1 nack_address0 nack_data1 nack_address1 ok2 ok2 ok2 ok2 ok1", table.concat(statuses, " "))
    assert.near(0.005, transfers[5].stretch_s, 0.001)
    assert.same({ "bad", { "flip_bit" } }, { transfers[6].crc, transfers[6].faults })
    assert.same({ 250, "%", "good" }, { transfers[7].reply[1], transfers[7].unit, transfers[7].crc })
    assert.equal(70, #transfers[8].reply)
    assert.same(implied_by_log {}, decoded_by_sigrok())
  end)

  it("draws no STOP between the messages of one Linux transfer", function()
    record(0, [[
      it("joins", function()
        local words = { "-y", "1", "w1@0x0b", "9", "r3", "w1@0x0b", "11", "r3" }
        assert.equal(0, bench():firmware("/usr/sbin/i2ctransfer", { args = words }):wait_exit "1s")
      end)]])
    assert.equal(2, #events "transfer")
    assert.same(implied_by_log { true }, decoded_by_sigrok())
  end)

  it("draws the clock, a stretch, pins and the cell at their times", function()
    record(0, [[
      it("times", function()
        local rig, gauge, cell = bench()
        rig:inject { kind = "stretch", duration = "7ms" }
        gauge:write("alarm_low_cell_voltage", 3300)
        gauge:write("ic_power_mode", 1)
        rig:run "1s"
        cell:set { load_ma = 120 }
        cell:force { voltage_mv = 3200 }
        rig:run "10s"
      end)
      it("next", bench)]])
    local scl, sda, pin = changes "scl", changes "sda", events "pin"[1]
    assert.near(0.1, sda[2][1], 10e-6)
    assert.near(10e-6, scl[5][1] - scl[3][1], 1e-9)
    assert.near(0.007, scl[21][1] - scl[20][1], 10e-6)

    local alarm, voltage_mv, current_ma = changes "lc709205f_ALARMB", changes "cell_voltage_mv", {}
    assert.same({ "lc709205f", "ALARMB", 0 }, { pin.chip, pin.pin, pin.level })
    assert.same({ 1, 0, "x", 1 }, { alarm[1][2], alarm[2][2], alarm[3][2], alarm[4][2] })
    assert.near(pin.time_s, alarm[2][1], 1e-7)
    local forced_s
    for _, change in ipairs(voltage_mv) do forced_s = change[2] == 3200 and change[1] or forced_s end
    assert.near(1.108, forced_s, 0.002)
    for _, change in ipairs(changes "cell_current_ma") do current_ma[change[1]] = change[2] end
    assert.near(-120, current_ma[forced_s], 0.5)
    assert.near(forced_s + 10.001, changes "test"[3][1], 1e-7)
    assert.near(forced_s + 10.001, box:read "a.vcd":match "%$comment test 2 at #(%d+): next %$end" * 1e-8, 1e-7)
  end)

  it("draws held lines and their recovery", function()
    record(0, [[
      it("jams", function()
        local rig = bench()
        rig:inject { kind = "stuck_sda" }
        rig.i2c:transfer(0x0B, { 9 }, 3)
        rig:run "10ms"
        rig.i2c:recover()
      end)]])
    local sda = changes "sda"
    assert.same({ 3, 0, 1 }, { #sda, sda[2][2], sda[3][2] })
    assert.near(0.01011, sda[3][1] - sda[2][1], 1e-7)
    assert.equal(1 + 2 * 10, #changes "scl")
  end)

  it("decodes registers, bits and violations, as JSON and as text", function()
    record(0, [[
      it("decodes", function()
        local rig, gauge, cell = bench()
        gauge:read "battery_status"
        rig.i2c:transfer(0x0B, { 0x09 }, 2)
        rig:chip("da1468x", { cell = cell }):write("charger_ctrl1", 0x2040)
      end)]])
    local transfers, mmio = events "transfer", events "mmio"[1]
    assert.same({ 0xC0, { "DISCHARGING", "INITIALIZED" } }, { transfers[1].value, transfers[1].bits })
    assert.same({ "cell_voltage", "mV", "missing" }, { transfers[2].register, transfers[2].unit, transfers[2].crc })
    assert.equal("lc709205f.crc_not_read", events "violation"[1].rule)
    assert.same({ 0x50001B08, "write", { "NTC_DISABLE" } }, { mmio.address, mmio.direction, mmio.bits })

    box:expect(0, "run", "s.lua", "--log", "a.txt")
    local text = box:read "a.txt"
    expect.contains(text, "== test decodes\n-- rig 1\n")
    expect.contains(text, "0.100000  script    read  lc709205f.battery_status = 0x00C0 <DISCHARGING INITIALIZED>  [")
    assert.matches("NO CRC\n[^\n]* violation lc709205f.crc_not_read: %S", text)
    expect.contains(text, "da1468x.charger_ctrl1 = 0x2040 <NTC_DISABLE>\n")
  end)

  it("keeps any text whole and valid, after the transfer during which it came", function()
    box:firmware [[
      int main(void) {
          gr_delay_us(200);
          printf("%0300d \"\\ \x01 \xC3\xA9 \xFF \xED\xA0\x80 \xC0\x80 \xE2\x82\n", 0);
          for (;;) gr_delay_us(1000000);
      }]]
    record(0, [[
      it("a\"b\n\0\xFE", function()
        local rig, gauge = bench()
        rig:firmware "fw.so"
        gauge:read "rsoc"
      end)]])
    local line = ("0"):rep(300) .. (' "\\ \1 \u{E9} ? ??? ?? ??'):gsub("%?", "\u{FFFD}")
    local words = outline()
    expect.contains(words, 'a"b\n\0\u{FFFD} rig ')
    expect.contains(words, " rsoc " .. line)
  end)

  it("keeps tests and rigs in order, however they ran", function()
    local scenario = [[
      it("slow", function()
        local _, first = bench()
        local _, second = bench()
        first:read "ic_version"
        second:read "status_bit"
        os.execute "sleep 0.1"
        first:read "apa"
      end)
      it("quick", function() select(2, bench()):read "apt" end)]]
    record(0, scenario, "-j", "2")
    assert.equal("slow rig ic_version apa rig status_bit quick rig apt", outline())
    local log, vcd = box:read "a.jsonl", box:read "a.vcd"
    record(0, scenario, "--no-fork")
    assert.same({ log, vcd }, { box:read "a.jsonl", box:read "a.vcd" })
  end)

  it("keeps all that a killed test did, up to the middle of a transfer", function()
    record(1, [[
      it("dies", function()
        local rig, gauge = bench()
        gauge:read "apa"
        rig.i2c:on_reply(function() os.execute "kill -KILL $PPID" end)
        gauge:read "status_bit"
      end)
      it("lives", function() select(2, bench()):read "apt" end)]])
    assert.equal("dies rig apa status_bit lives rig apt", outline())
    local cut = events "transfer"[2]
    assert.same({ "in_progress", 3 }, { cut.status, #cut.reply })
    assert.equal(9, select(2, table.concat(decoded_by_sigrok()):gsub("Data read", "")))
  end)

  it("loses nothing of a long run, and needs no more memory for it", function()
    local function peak_kb(count)
      local output = record(0, ([[
        local function peak(pid) print(io.open("/proc/" .. pid .. "/status"):read "a":match "VmHWM:%%s*%%d+") end
        it("reads", function()
          local _, gauge = bench()
          for _ = 1, %d do gauge:read "apa" end
          peak "self"
        end)
        it("parent", function() peak(io.open "/proc/self/status":read "a":match "PPid:%%s*(%%d+)") end)
      ]]):format(count))
      return output:match "VmHWM:%s*(%d+).*VmHWM:%s*(%d+)"
    end
    local short_kb, long_kb = { peak_kb(3000) }, { peak_kb(15000) }
    assert.equal("15000\n", box:succeed "grep -c '\"apa\"' a.jsonl")
    if box:succeed "grep -c libasan /proc/$PPID/maps || true" ~= "0\n" then return end -- it holds on to freed memory
    for index = 1, 2 do assert.near(tonumber(short_kb[index]), tonumber(long_kb[index]), 1500) end
  end)

  it("leaves the old files, and nothing else, if the run is interrupted", function()
    box:write("a.jsonl", "old log")
    box:write("a.vcd", "old waves")
    box:write("s.lua", PRELUDE .. [[
      it("passes", bench)
      it("interrupts", function()
        os.execute("kill -TERM " .. io.open "/proc/self/status":read "a":match "PPid:%s*(%d+)")
      end)]])
    assert.not_equal(0, (box:gaugerig("run", "s.lua", "--log", "a.jsonl", "--vcd", "a.vcd")))
    assert.equal("a.jsonl\na.vcd\ns.lua\nold logold waves", box:succeed "ls -A; cat a.jsonl a.vcd")
  end)

  it("refuses a name that it cannot or should not write", function()
    box:write("s.lua", PRELUDE .. 'it("passes", bench)')
    expect.contains(box:expect(2, "run", "s.lua", "--log", "no/a.txt"), "--log: there is no directory no")
    expect.contains(box:expect(2, "run", "s.lua", "--vcd", "s.lua"), "will not write over 's.lua'")
    expect.contains(box:expect(2, "run", "s.lua", "--log", "a", "--vcd", "./a"), "--log and --vcd both name a")
    expect.contains(box:expect(2, "run", "s.lua", "--vcd", "/dev/full"), "cannot write /dev/full: No space left")
  end)
end)
