-- Every public call, with each of its arguments and options in turn made absurd.
local Sandbox = require "sandbox"
local catalogue = require "gaugerig.catalogue"
local classes = require("gaugerig.rig.class").methods
local gaugerig = require "gaugerig"
local names = require "gaugerig.names"
local refusal = require "refusal"
local vocabulary = require "gaugerig.console.vocabulary"

local bad_values = {
  nan = 0 / 0, infinity = math.huge, minus_infinity = -math.huge, huge = 1e300, negative = -1e15 // 1 | 0,
  largest = math.maxinteger, least = math.mininteger, text = "no\0such", negative_time = "-1s", huge_time = "1e300s",
  long_text = ("9"):rep(100000), flag = true, list = { 0 / 0 }, action = print, file = io.stdout,
}
local TEXT = "text negative_time huge_time long_text"

-- X is the bad value. After the call come the bad values that are good there.
local calls = {
  ["gaugerig.new"] = { "(X)", "{ seed = X } -- largest" },
  ["gaugerig.load"] = { "(X)", "(board, X)", "(board, { battery = X })", "(board, { battery = { soc_pct = X } })" },
  ["gaugerig.sweep"] = { "(X) -- action", "(print, X)", "(print, { kinds = X })", "(print, { random = X })",
    "(print, { jobs = X })", "(print, { permanent = X }) -- flag" },
  ["gaugerig.check"] = { "(X)", "{ firmware = X, rig = board }", "{ firmware = library, rig = X }",
    "{ firmware = library, rig = board, settle = X }", "{ firmware = library, chips = X }",
    "{ firmware = library, rig = board, watch = X }", "{ firmware = library, rig = board, faults = X }",
    "{ firmware = library, rig = board, corrupt = X }", "{ firmware = library, rig = board, corrupt = { nth = X } }" },
  ["gaugerig.setting"] = { "(X) -- " .. TEXT },
  ["gaugerig.write_file"] = { "(X, '') -- negative_time huge_time", "('/dev/null', X) -- " .. TEXT },
  ["gaugerig.fixture"] = { "(X)" },

  ["rig:run"] = { "(X)" },
  ["rig:skip"] = { "(X)" },
  ["rig:run_until"] = { "(X, '1s') -- action", "(os.time, X)", "(os.time, '1s', X)", "(os.time, '1s', { every = X })" },
  ["rig:cell"] = { "(X)", "{ chemistry = X }", "{ profile = X }" },
  ["rig:chip"] = { "(X)", "('ads7142', X)", "('charger', { cell = X })", "('ads7142', { ain0 = X })",
    "('bq35100', { cell = cell, flash = X })" },
  ["rig:firmware"] = { "(X)", "(library, X)", "(library, { pins = X })", "(library, { pins = { X } })",
    "(library, { pins = { [X] = pin } }) -- nan", "(library, { spin_limit = X })", "(library, { clock_hz = X })",
    "('/bin/true', { args = X })",
    "('/bin/true', { args = { X } }) -- huge negative largest least negative_time huge_time long_text" },
  ["rig:inject"] = { "(X)", "{ kind = X }", "{ kind = 'flip_bit', chip = X }", "{ kind = 'flip_bit', direction = X }",
    "{ kind = 'flip_bit', chip = chip, register = X }", "{ kind = 'flip_bit', nth = X }",
    "{ kind = 'flip_bit', times = X } -- infinity", "{ kind = 'flip_bit', rate = X }",
    "{ kind = 'flip_bit', byte = X }", "{ kind = 'flip_bit', bit = X }", "{ kind = 'stretch', duration = X }" },
  ["rig:allow_violation"] = { "(X)" },
  ["rig:expect_violation"] = { "(X)" },

  ["cell:set"] = { "(X)" },
  ["cell:force"] = { "(X)", "{ voltage_mv = X }" },
  ["cell:insert"] = { "(X)", "{ reversed = X } -- flag" },
  ["cell:play"] = { "(X)", "(load_log, X)", "(load_log, { loop = X }) -- flag", "(load_log, { charge_sign = X })",
    "(load_log, { decimal_mark = X })", "(load_log, { time_column = X })", "(load_log, { time_unit = X })",
    "(load_log, { current_column = X })", "(load_log, { current_unit = X })" },

  ["chip:read"] = { "(X)" },
  ["chip:peek"] = { "(X)" },
  ["chip:write"] = { "(X, 0)", "('control', X)" },
  ["chip:pin"] = { "(X)" },
  ["chip:set"] = { "(X)" },
  ["chip:plug"] = { on = "charger", "(X)", "('dcp', X)", "('dcp', { source_mv = X })",
    "('dcp', { source_limit_ma = X })" },
  ["mmio:read16"] = { "(X)" },
  ["mmio:write16"] = { "(X, 0)", "(0x50000030, X)" },
  ["pin:set"] = { "(X)" },

  ["flash:get"] = { "(X)" },
  ["flash:set"] = { "(X)", "{ cell_design_capacity = X }", "{ cc_gain = X } -- negative largest least",
    "{ device_name = X } -- text negative_time huge_time" },
  ["flash:read"] = { "(X, 1)", "(0x4000, X)" },
  ["flash:write"] = { "(X, { 0 })", "(0x4000, X)", "(0x4000, { X })" },
  ["flash:set_wear"] = { "(X)" },
  ["flash:save"] = { "(X) -- negative_time huge_time" },
  ["flash:load"] = { "(X)" },
  ["flash:import"] = { "(X)", "(settings, X)", "(settings, { skip_unknown = X }) -- flag" },

  ["i2c:transfer"] = { "(X)", "(0x55, X)", "(0x55, { X })", "(0x55, {}, X)" },
  ["i2c:configure"] = { "(X)", "{ speed_hz = X }", "{ timeout = X }" },
  ["i2c:play"] = { "(X)" },
  ["i2c:on_reply"] = { "(X) -- action", "(function() return X end); chip:read 'voltage'" },

  ["fw:wait_for"] = { "(X, '1ms')", "('', X)", "('[', '1ms')" },
  ["fw:wait_exit"] = { on = "program", "(X)" },
  ["fw:pin"] = { "(X)" },
  ["fw:get"] = { "(X)", "('count', X)" },
  ["fw:call"] = { "(X)", "('twice', X) -- flag negative largest least " .. TEXT, "('twice', 1, { returns = X })",
    "('twice', 1, { timeout = X })" },
}

local without_arguments = "gaugerig.firmware_path gaugerig.version rig:now_s rig:violations rig:transfers rig:trace \z
  rig:verify cell:remove cell:extremes cell:reset_extremes cell:state chip:unplug chip:reset pin:get flash:wear \z
  i2c:recover fault:clear fault:fired fw:output fw:reset"

local FIRMWARE = [[
int count = 1;
int twice(int number) { return number + number; }
int main(void) { for (;; gr_delay_us(500)) puts("tick"); }
]]

local function holds(list, word) return (" " .. list .. " "):find(" " .. word .. " ", 1, true) ~= nil end

local function expect_refusals(source, objects)
  local call = assert(load("local X = ...; " .. source, "@calls.lua", "t", setmetatable(objects, { __index = _G })))
  for _, name in ipairs(names.keys(bad_values)) do
    if not holds(source:match " %-%- (.*)" or "", name) then
      local ok, message = pcall(call, bad_values[name])
      assert(not ok, ("%s takes %s"):format(source, name))
      refusal.check(message)
      assert(not message:find "attempt to" and not message:find "bad argument", message)
    end
  end
end

describe("a bad value is a clear error", function()
  local box = Sandbox.for_each_test()

  it("in every argument of every call", function()
    local rig, samples = gaugerig.new(), Sandbox.checkout .. "/tests/lua/formats/samples/"
    local cell, library = rig:cell(), box:firmware(FIRMWARE)
    local chip = rig:chip("bq35100", { cell = cell })
    local objects = { gaugerig = gaugerig, rig = rig, cell = cell, chip = chip, flash = chip.flash, pin = chip:pin "GE",
      i2c = rig.i2c, mmio = rig.mmio, charger = rig:chip("da1468x", { cell = cell }), fw = rig:firmware(library),
      program = rig:firmware "/bin/true", library = library, board = gaugerig.fixture "chips/lc709205f.rig",
      load_log = samples .. "radio_load.csv", settings = samples .. "meter.gg.csv" }
    objects.pin:set(1)
    rig:run "1s"
    for _, name in ipairs(names.keys(calls)) do
      local callee = calls[name].on and name:gsub("^%w+", calls[name].on) or name
      for _, arguments in ipairs(calls[name]) do expect_refusals(callee .. arguments, objects) end
    end
  end)

  it("and no call is missing from that table", function()
    local function expect_listed(name) assert(calls[name] or holds(without_arguments, name), name .. " is missing") end
    for name in pairs(gaugerig) do expect_listed("gaugerig." .. name) end
    for kind in pairs(classes) do
      for _, method in ipairs(vocabulary.methods(kind)) do expect_listed(kind .. ":" .. method) end
    end
  end)

  local function try_options(options, create)
    local rig = gaugerig.new()
    local objects = { rig = rig, cell = rig:cell() }
    for _, option in ipairs(options) do
      local good = option.kind == "flag" and " -- flag" or ""
      expect_refusals(create:format(option.name .. " = X") .. good, objects)
    end
    objects.part = assert(load("return " .. create:format "", "=create", "t", objects))()
    for _, option in ipairs(options) do
      local good = option.kind == "flag" and " -- flag" or ""
      expect_refusals(("part:set { %s = X }%s"):format(option.name, good), objects)
    end
  end

  it("in every option of a cell", function() try_options(catalogue.cell.options, "rig:cell { %s }") end)

  for _, chip_type in ipairs(catalogue.chips) do
    it("in every option of the " .. chip_type.name, function()
      try_options(chip_type.options, ("rig:chip('%s', { cell = cell, %%s })"):format(chip_type.name))
    end)
  end
end)
