local Sandbox = require "sandbox"
local expect = require "expect"
local gaugerig = require "gaugerig"
local model_adapter = require "model_adapter"

local careful = gaugerig.fixture "lc709205f/careful.so"
local UP, CTRL_C, CTRL_D, CTRL_U = "\27[A", "\3", "\4", "\21"
local PROMPT = ".*?\n> "
local KEEP_TRACE = 'gaugerig.write_file("trace", rig:trace())'

describe("gaugerig console", function()
  local box = Sandbox.for_each_test()

  local function console(...) return Sandbox.command_line("console", ...) end

  ---Each step is the keys to type and the regular expression to wait for.
  local function typed(environment, command, steps)
    local words = { "exec " .. command }
    for _, step in ipairs(steps) do table.move(step, 1, 2, #words + 1, words) end
    return box:succeed(environment .. " " .. Sandbox.python_line("typist.py", table.unpack(words)))
  end

  local function piped(lines, ...)
    box:write("input", lines)
    return box:succeed(console(...) .. " <input")
  end

  ---The saved file gets one more line, to give up its trace.
  local function expect_same_replay(status)
    box:write("replay.lua", (box:read("s.lua"):gsub("end%)\n$", KEEP_TRACE:gsub("trace", "replayed", 1) .. " end)")))
    box:expect(status, "run", "replay.lua")
    assert.equal(box:read "trace", box:read "replayed")
    return box:read "trace"
  end

  it("edits, completes and recalls lines on a terminal, and saves an exact replay", function()
    typed("", console("--chip", "lc709205f", careful), {
      { "", "Time is running" .. PROMPT },
      { "speed 50\n", "Running at speed 50" .. PROMPT },
      { "6 * ", [[6 \* .*?voltage_mv=\d+[^>]*(> [0-9A-F]{2}[^>]*)*\n> 6 \* ]] },
      { "7\n", "\n42" .. PROMPT },
      { "pause\n", "Paused" .. PROMPT },
      { "stpe\n", 'did you mean "step"' .. PROMPT },
      { "inj\t bad_\t cell_vo\t\n", [[kind = "bad_crc", register = "cell_voltage"]] .. PROMPT },
      { "step 6s\n", "fault: bad_crc.*?Paused" .. PROMPT },
      { UP .. UP .. "\n", [=[faults\[2\]]=] .. PROMPT },
      { "gau\t:pe\t 'ic_po\t' + 1000\n", "\n1001" .. PROMPT },
      { "rig:run\t", "run  run_until.*?> rig:run" },
      { CTRL_U .. "cell:set {\n", ">> " },
      { "load_ma = 250 }\n", "load_ma = 250" .. PROMPT },
      { "resume\n", "fault: bad_crc.*?> " },
      { "pause\n", "Paused" .. PROMPT },
      { KEEP_TRACE .. "\nsave s.lua\n", "Saved" .. PROMPT },
      { CTRL_D, "" },
    })
    assert.equal(2, select(2, expect_same_replay(0):gsub("fault: bad_crc", "")))
    expect.lacks(box:read "s.lua", "peek")
  end)

  it("survives Ctrl-C in a wait, a loop and a half-typed line", function()
    typed("", console("--chip", "lc709205f", careful), {
      { "", PROMPT },
      { "watch off\n", "Watching" .. PROMPT },
      { "cell:set { temp_c = 30 } print(1 + 1) rig:run '150y' cell:remove()\n", "\n2\r" },
      { CTRL_C, "Interrupted" .. PROMPT },
      { "print(1 + 2) while true do pcall(function() while true do end end) end\n", "\n3\r" },
      { CTRL_C, "Interrupted" .. PROMPT },
      { "cell:remove()", [[remove\(\)]] },
      { CTRL_C, PROMPT },
      { KEEP_TRACE .. "\nsave s.lua\nquit\n", "Saved" },
    })
    expect_same_replay(0)
    expect.contains(box:read "s.lua", "battery:set { temp_c = 30 }")
    expect.lacks(box:read "s.lua", "remove")
  end)

  it("keeps the typed line at the plain prompt too", function()
    typed("TYPIST_TERM=dumb", console("--chip", "lc709205f", careful), {
      { "", PROMPT },
      { "speed 50\n6 * 9\127", [[printed[^\n]*\n> 6 \* (?!9)]] },
      { "7\n", "\n42" .. PROMPT },
      { CTRL_D, "" },
    })
  end)

  it("reads a pipe, starts paused, and outlives mistakes", function()
    local output = piped([[
      rig:now_s()
      error "oops"
      1 +* 2
      inject nack_adress
      speed 0
      t = { 1, { a = gauge } }
      t
      step
      regs gauge cell_voltage
      step 2s
      regs cell_voltage
      cells
      inject stuck_scl
      clear 1
      faults
      for _ = 1, 2 do]], "--chip", "lc709205f", careful)
    for _, fragment in ipairs {
      "0\nError: oops\nError: ", 'did you mean "nack_address"', "speed takes max", "{ 1, { a = <chip gauge> } }",
      "-> nack_address\nPaused, at 0.000029 s", "0x0EE8     3816 mV", "60.000 %", "fired: 0  cleared",
      "ended in the middle of a statement",
    } do expect.contains(output, fragment) end
  end)

  it("shows each event once, also one that a slow transfer overtakes", function()
    local output = piped([[
      step 2s
      inject stretch duration=20ms
      for n = 1, 900 do cell:set { load_ma = n } rig:run "7ms" end
      ]] .. KEEP_TRACE, "--chip", "lc709205f", careful)
    local function events(text)
      local lines = {}
      for line in text:gmatch "[^\n]+" do lines[#lines + 1] = line:match "^ +%d+%.%d+  .*" end
      table.sort(lines)
      return lines
    end
    expect.contains(output, "fault: stretch")
    assert.same(events(box:read "trace"), events(output))
  end)

  it("replays chance, hooks, pins and a line that failed half-way, on a rig file's board", function()
    piped([[
      inject flip_bit gauge rate=0.3
      step 1.0000015s
      cell:set { load_ma = math.random() } error "half"
      gauge:read "voltage"
      monitor:write("no_such", 1)
      forged = 0
      rig.i2c:on_reply(function(transfer)
        forged = forged + 1
        if forged == 2 then radio:pin("ON"):set(1) return { table.unpack(transfer.reply) } end
        if forged == 5 then error "in the hook" end
      end)
      step 2d
      step 1h
      ]] .. KEEP_TRACE .. "\nsave s.lua", "--rig", gaugerig.fixture "tida-01546.rig",
      gaugerig.fixture "meter/careful.so")
    expect.contains(box:read "s.lua", "in the hook")
    expect.contains(expect_same_replay(0), "fault: flip_bit")
  end)

  it("outlives firmware that dies", function()
    local output = piped("step 5s\nstep 1s\nfw:reset()\nstep 500ms\n" .. KEEP_TRACE .. "\nsave s.lua",
      "--chip", "ads7142", box:firmware 'int main(void) { puts("up"); gr_delay_us(1000000); abort(); }')
    expect.contains(output, "until fw:reset()")
    expect.contains(output, "Paused, at 1.500001 s")
    assert.equal(2, select(2, expect_same_replay(0):gsub("printed   up", "")))
  end)

  it("replaces only a file that it saved and nobody has edited", function()
    box:write("mine.lua", "-- mine\n")
    local output = piped("save mine.lua\nsave s.lua\nstep 3s\nsave s.lua\nsave no/such", "--chip", "ads7142")
    expect.contains(output, "mine.lua exists")
    expect.contains(output, "cannot write no/such")
    assert.equal("-- mine\n", box:read "mine.lua")
    expect.contains(box:read "s.lua", 'rig:run "3s"')

    box:write("s.lua", box:read "s.lua" .. "-- a note\n")
    expect.contains(piped("save s.lua", "--chip", "ads7142"), "s.lua exists")
    expect.contains(box:read "s.lua", "-- a note")
  end)

  it("refuses a bad command line", function()
    expect.contains(box:expect(2, "console"), "give either --chip")
    expect.contains(box:expect(2, "console", "--chip", "ads7142", "absent.so"), "cannot load the firmware")
    expect.contains(box:expect(2, "console", "--chip", "ads7142", careful, "--bridge", "ftdi://"), "drop FIRMWARE")
  end)

  it("injects on the modelled bridge, where time cannot be stopped", function()
    local model = model_adapter.preloaded("lazy=1;report=report;far=board;to_board=0:0;firmware=" .. careful)
    typed("", model .. console("--chip", "lc709205f", "--bridge", "ftdi://"), {
      { "", [[cell_voltage = \d+ mV[^\n]*bridge \+]] },
      { "watch faults\n", "Watching" },
      { "pause\n", "cannot be paused" },
      { "speed 2\n", "one speed" },
      { "inject arbitration_lost\n", "cannot be done on the wire" },
      { "inject bad_crc cell_voltage\n", [[BAD CRC[^\n]*fault: bad_crc]] },
      { "print(1 + 1) rig:run '1y'\n", "\n2\r" },
      { CTRL_C, "Interrupted" },
      { "step\n", "Following the wall clock" },
      { "save s.lua\n", "Saved" },
      { "quit\n", "" },
    })
    expect.contains(box:read("report"):match "[^\n]*\n$", "mode=0 scl_pulled=0 sda_pulled=0")
    expect.contains(box:succeed(model .. Sandbox.command_line("run", "s.lua", "--bridge", "ftdi://")), "1 passed")
  end)
end)
