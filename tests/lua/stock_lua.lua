-- All are #long, because a stock interpreter cannot load a module that was built with AddressSanitizer.
local Sandbox = require "sandbox"
local expect = require "expect"
local paths = require "gaugerig.paths"
local shell = require "gaugerig.shell"

local PRELUDE = [[
local gaugerig = require "gaugerig"
local function boot(name)
  local rig = gaugerig.load(gaugerig.fixture "chips/lc709205f.rig")
  return rig, rig:firmware(name:find "%.so$" and name or gaugerig.fixture("lc709205f/" .. name .. ".so"))
end
]]

describe("the module #long", function()
  local box = Sandbox.for_each_test()

  local function lua(status, words)
    local sources = paths.shared "lua"
    local interpreter = shell.join { "env", ("LUA_PATH_5_4=%s/?.lua;%s/?/init.lua;;"):format(sources, sources),
      "LUA_CPATH_5_4=" .. paths.home .. "/?.so;;", "lua5.4" }
    return box:exits(status, interpreter .. " " .. words)
  end

  local function busted(status, spec)
    box:write("spec/a_spec.lua", PRELUDE .. spec)
    return lua(status, '"$(command -v busted)" --output TAP')
  end

  it("runs firmware in stock Lua, where rig:verify gives the verdict", function()
    box:write("a.lua", PRELUDE .. [[
      local rig, fw = boot(...)
      print("read " .. fw:wait_for("voltage_mv=(%d+)", "10s"))
      rig:verify()
    ]])
    assert.matches("^read 38%d%d\n$", lua(0, "a.lua careful"))
    expect.contains(lua(1, "a.lua crc_not_read"), "lc709205f.crc_not_read")
  end)

  it("fails a busted test for a broken rule, a crash or an unused fault, and only that test", function()
    box:firmware "int main(void) { gr_delay_us(1000); return *(volatile int *)0; }"
    local output = busted(1, [[
      it("rule", function() boot("crc_not_read"):run "10s" end)
      it("crash", function() local rig = boot "./fw.so"; pcall(rig.run, rig, "1s") end)
      it("fault", function() boot("careful"):inject { kind = "bad_crc" } end)
      it("careful", function() boot("careful"):run "10s" end)
      it("skipped", function() boot("careful"):inject { kind = "bad_crc" }; pending "later" end)
    ]])
    for _, fragment in ipairs { "not ok 1 - rule", "crc_not_read at", "not ok 2 - crash", "null pointer",
      "not ok 3 - fault", "never fired", "\nok 4 - careful", "\nok 5 - # SKIP", "1..5" } do
      expect.contains(output, fragment)
    end
  end)

  it("keeps a rig open through busted's hooks, and closes it before the next test", function()
    expect.contains(busted(0, [[
      local rig, earlier
      before_each(function() earlier, rig = rig, boot "careful" end)
      after_each(function() assert.equal(10, rig:now_s()) end)
      it("first", function() rig:run "10s" end)
      it("second", function()
        rig:run "10s"
        assert.error_matches(function() earlier:run "1s" end, "belonged to an earlier test")
      end)
    ]]), "1..2")
  end)

  it("judges what after_each does, and a spec that requires it late", function()
    box:write("spec/b_spec.lua", [[
      it("late", function() require("gaugerig").new():inject { kind = "nack_address" } end)
    ]])
    local output = busted(1, [[
      local rig
      after_each(function() rig:run "10s" end)
      it("hooked", function() rig = boot "crc_not_read" end)
    ]])
    expect.contains(output, "crc_not_read at")
    assert.matches("not ok %d+ %- late", output)
  end)

  it("sweeps under busted", function()
    local output = busted(1, [[
      for _, name in ipairs { "careful", "crc_ignored" } do
        it(name, function()
          gaugerig.sweep(function(rig)
            rig:chip("lc709205f", { cell = rig:cell { soc_pct = 60 } })
            local fw = rig:firmware(gaugerig.fixture("lc709205f/" .. name .. ".so"))
            rig:run "2s"
            for mv in fw:output():gmatch "voltage_mv=(%d+)" do assert.near(3816, tonumber(mv), 50) end
          end, { kinds = { "all_ones" }, permanent = false })
        end)
      end
    ]])
    assert.matches("^ok 1 %- careful\nnot ok 2 %- crc_ignored", output)
  end)
end)
