local Sandbox = require "sandbox"
local expect = require "expect"
local gaugerig = require "gaugerig"

describe("gaugerig.sweep", function()
  local box = Sandbox.for_each_test()

  local function scenario(name)
    return function(rig)
      rig:chip("lc709205f", { cell = rig:cell { soc_pct = 60 } })
      local fw = rig:firmware(gaugerig.fixture("lc709205f/" .. name .. ".so"))
      rig:run "3s"
      for mv in fw:output():gmatch "voltage_mv=(%d+)" do assert(mv == "3816", "it printed " .. mv) end
    end
  end

  it("finds the one transfer at which an assertion fails", function()
    assert.is_true(gaugerig.sweep(scenario "careful", { kinds = { "all_ones" }, random = 5 }) > 50)
    expect.error('such as rig:inject { chip = "lc709205f", direction = "read", kind = "nack_address", nth = 1, '
      .. 'register = "cell_voltage" }', function()
      gaugerig.sweep(function(rig, case)
        scenario "failed_read_is_zero"(rig)
        assert(not case.permanent or case.faults[1].times == "forever")
      end, { kinds = { "nack_address" } })
    end)
  end)

  it("misses no transfer during which the scenario does something", function()
    local path = box:firmware [[
      int main(void) {
        gr_i2c_set_speed_hz(1000);
        for (uint8_t code = 0x11; code <= 0x15; code++) gr_i2c_transfer(0x0B, &code, 1, (uint8_t[3]){0}, 3);
        for (;;) gr_delay_us(1000000);
      }]]
    local function case_count(changes_load)
      return gaugerig.sweep(function(rig)
        local cell = rig:cell {}
        rig:chip("lc709205f", { cell = cell })
        rig:run "100ms"
        rig:firmware(path)
        for load_ma = 1, 50 do
          rig:run "7ms" -- a transfer takes 57 ms
          if changes_load then cell:set { load_ma = load_ma } end
        end
      end, { kinds = { "all_ones" }, permanent = false })
    end
    assert.equal(5, case_count(false))
    assert.equal(5, case_count(true))
  end)

  it("keeps each case from the Lua state of the others, unless told that it need not", function()
    local call_count = 0
    local function sweep(isolate)
      return gaugerig.sweep(function(rig)
        call_count = call_count + 1
        assert(io.open(box:path "calls", "a")):write(call_count, "\n"):close()
        scenario "careful"(rig)
        assert(call_count < 3, "an earlier case is to blame")
      end, { kinds = { "all_ones" }, isolate = isolate })
    end
    assert.equal(("1\n"):rep(sweep(nil) + 1), box:read "calls")
    sweep(false)
    expect.contains(box:read "calls", "1\n2\n3\n1\n")
  end)

  it("refuses a scenario that fails by itself, or has no traffic", function()
    expect.error("fails with no fault", gaugerig.sweep, function() error "no" end)
    expect.error("no firmware on the rig made a transfer", gaugerig.sweep, function(rig) rig:run "1s" end)
  end)
end)
