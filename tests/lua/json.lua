local Sandbox = require "sandbox"
local expect = require "expect"
local json = require "gaugerig.json"

describe("JSON", function()
  local box = Sandbox.for_each_test()

  it("keeps integers, nanoseconds and escapes, and drops nulls", function()
    local value = json.decode '{"bytes":[0,255,1e2],"time_s":2592000.000000001,"none":null,"text":"\\u00e9\\n"}'
    assert.same({ bytes = { 0, 255, 100 }, time_s = 2592000.000000001, text = "é\n" }, value)
    for _, byte in ipairs(value.bytes) do assert.equal("integer", math.type(byte)) end
    assert.equal("2592000.000000001", ("%.9f"):format(value.time_s))
  end)

  it("gives the column of a mistake, however deep or long the line is", function()
    for _, case in ipairs {
      { '{"a":', 6 }, { '{"a":1,}', 8 }, { "{a:1}", 2 }, { '{"a":1}x', 8 }, { '{"a":[1 2]}', 9 }, { '{"a":NaN}', 6 },
      { ("["):rep(1000000), 51 }, { ('{"a":'):rep(200000), 251 }, { "[" .. ("1,"):rep(500000), 1000002 },
    } do
      assert.same({ nil, case[2] }, { json.decode(case[1]) }, case[1]:sub(1, 20))
    end
  end)

  it("leaves a scenario's own cjson as it was", function()
    json.decode "1"
    assert.is_table(require("cjson").decode(("["):rep(60) .. ("]"):rep(60)))
  end)

  it("names its package when that is absent, and is needed only for a log and for --html", function()
    local function without_cjson(status, ...)
      return box:exits(status, "LUA_CPATH_5_4=none " .. Sandbox.command_line(...))
    end
    local problem = "the Lua module cjson cannot be loaded; install lua-cjson\n"
    box:write("s.lua", require "gauge_prelude" "1s" .. 'it("reads", function() select(2, bench()):read "apa" end)')
    without_cjson(0, "run", "s.lua", "--log", "a.jsonl", "--vcd", "a.vcd")
    expect.contains(without_cjson(0, "replay", "--chip", "lc709205f", "a.vcd"), "1 transfer replayed")
    assert.equal("gaugerig: " .. problem, without_cjson(2, "replay", "--chip", "lc709205f", "a.jsonl"))
    assert.equal("gaugerig: --html: " .. problem, without_cjson(2, "run", "s.lua", "--html", "r.html"))
  end)
end)
