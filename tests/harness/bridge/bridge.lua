-- The shipped bridge and the real libftdi1, against the software adapter of tests/adapter.
local Sandbox = require "sandbox"
local catalogue = require "gaugerig.catalogue"
local expect = require "expect"
local gaugerig = require "gaugerig"
local model_adapter = require "model_adapter"
local paths = require "gaugerig.paths"
local shell = require "gaugerig.shell"

local scripts = Sandbox.checkout .. "/scripts/"
local RELEASED = "mode=0 scl_pulled=0 sda_pulled=0"

describe("the bridge", function()
  local box = Sandbox.for_each_test()

  local function command_line(model, ...)
    return model_adapter.preloaded("lazy=1;report=report;" .. model) .. Sandbox.command_line(...)
  end

  local function bridged(status, model, ...) return box:exits(status, command_line(model, ...)) end

  local function expect_released() expect.contains(box:read("report"):match "[^\n]*\n$", RELEASED) end

  ---Runs scenarios against a modelled board with this firmware.
  local function on_board(status, firmware, model, url, ...)
    box:shell "rm -f log; mkfifo log"
    return bridged(status, ("far=board;serial=log;firmware=%s;%s"):format(firmware, model), "run", "--bridge", url,
      "--serial", "log", ...)
  end

  local function lc709205f(status, variant, model, url, ...)
    return on_board(status, gaugerig.fixture("lc709205f/" .. variant .. ".so"), "to_board=0:0;" .. model, url,
      scripts .. "lc709205f/firmware", ...)
  end

  describe("as a target", function()
    for model, url in pairs { ["latches=0"] = "ftdi://", ["latches=1"] = "ftdi://MODEL1?latches" } do
      it("passes the careful LC709205F firmware, with " .. model, function()
        local output = lc709205f(0, "careful", model, url)
        expect.contains(output, "26 passed, 0 failed, 1 skipped")
        expect.contains(output, "the fault arbitration_lost cannot be done on the wire")
      end)
    end

    it("passes the careful meter firmware", function()
      local output = on_board(0, gaugerig.fixture "meter/careful.so", "to_board=1:0,2:1;from_board=0:1,3:2,4:4,5:3",
        "ftdi://", scripts .. "meter/firmware", "--exclude", "#slow")
      expect.lacks(output, "skipped")
    end)

    for variant, case in pairs {
      crc_ignored = { "a flipped bit", "but the cell was at" },
      no_timeout = { "SCL is held low", "it has no time-out" },
      alarm_never_cleared = { "stops once the cell has recovered", "its flag latches" },
      no_bus_recovery = { "frees a stuck SDA", "no line matching" },
    } do
      it("still catches " .. variant,
        function() expect.contains(lc709205f(1, variant, "", "ftdi://", "--filter", case[1]), case[2]) end)
    end

    it("lets a scenario jump the cell ahead of the board", function()
      box:write("s.lua", [[it("x", function()
        local rig = require("gaugerig").new()
        local cell = rig:cell { capacity_mah = 1000, load_ma = 1 }
        local fw = rig:firmware "board"
        rig:run "1.5s"
        rig:skip "500h"
        assert.near(50, cell:state().soc_pct, 2)
        assert.equal("2", fw:wait_for("%d+", "1s"))
      end)]])
      on_board(0, box:firmware 'int main(void) { for (int s = 0;; s++) printf("%d\\n", s), gr_delay_us(1000000); }', "",
        "ftdi://", "s.lua")
    end)

    it("serves a rig and logs its traffic, with one write to the adapter for each byte", function()
      local output = bridged(0, "far=board;firmware=" .. box:firmware [[int main(void) {
        for (uint8_t reply[3];; gr_delay_us(10000)) gr_i2c_transfer(0x0B, (uint8_t[]){0x15}, 1, reply, 3); }]],
        "serve", "--chip", "lc709205f", "--bridge", "ftdi://", "--for", "10s")
      local count = select(2, output:gsub("ic_power_mode = 0x0002  %[15 > 02 00 CE%]  bridge %+", ""))
      assert.near(800, count, 50)
      assert.near(8, tonumber(box:read("report"):match "writes=(%d+)") / count, 0.1)
      expect_released()
    end)
  end)

  describe("gives the bytes and ACKs of the in-process bus", function()
    -- Only registers that do not change with time. Each line is a hash of all results so far.
    local SOURCE = [[
      static uint32_t state = SEED, hash;
      static uint32_t next(uint32_t n) { state = state * 1664525 + 1013904223; return (state >> 8) % n; }
      int main(void) {
        static const uint8_t gauge_codes[] = {0x06, 0x0C, 0x0E, 0x11, 0x15, 0x36, 0x37, 0x01};
        gr_delay_us(200000);
        for (unsigned done = 1; done <= COUNT; done++) {
          uint8_t tx[8], rx[8] = {0}, address = (uint8_t[]){0x0B, 0x18, 0x18, 0x6A, 8 + next(3)}[next(5)];
          size_t tx_len = next(5), rx_len = next(2) * next(8);
          for (int i = 0; i < 8; i++) tx[i] = next(256);
          if (address == 0x0B) tx[0] = gauge_codes[next(8)], tx_len = 1 + next(3);
          if (address == 0x18) tx[0] = rx_len ? 0x30 : 0x28, tx[1] = 0x38 + next(4), tx_len = rx_len ? 2 : 2 + next(5);
          if (address == 0x6A) tx[0] = 5 + next(8), tx[2] = next(2);
          hash = hash * 31 + gr_i2c_transfer(address, tx, tx_len, rx, rx_len);
          for (int i = 0; i < 8; i++) hash = hash * 31 + rx[i];
          if (done % 250 == 0) printf("%u %08X\n", done, hash);
          gr_delay_us(next(8) ? 0 : next(3000));
        }
        puts("end"); gr_sleep_us(GR_FOREVER);
      }]]

    local function compare(status, seed, count, model, url)
      box:write("s.lua", ([[it("x", function()
        local rig = require("gaugerig").new()
        rig:chip("lc709205f", { cell = rig:cell() }) rig:chip "ads7142" rig:chip("charger", { cell = rig:cell() })
        for rule in ("%s"):gmatch "%%S+" do rig:allow_violation(rule) end
        local fw = rig:firmware "fw.so"
        fw:wait_for("end", "10min")
        print(fw:output())
      end)]]):format(table.concat(catalogue.rule_names, " ")))
      local firmware = box:firmware(SOURCE, "-DSEED=" .. seed, "-DCOUNT=" .. count)
      local expected = box:expect(0, "run", "s.lua")
      expect.contains(expected, "| " .. count .. " ")
      local output = on_board(status, firmware, ("seed=%d;%s"):format(seed, model), url, "s.lua")
      return output, expected
    end

    local seed = 0
    for _, speed_hz in ipairs { 50000, 100000 } do
      for _, opcode_ns in ipairs { 150, 300, 500, 1000 } do
        for latches = 0, 1 do
          local model = ("speed_hz=%d;opcode_ns=%d;latches=%d;jitter_ns=200"):format(speed_hz, opcode_ns, latches)
          local url = ("ftdi://?speed_hz=%d%s"):format(speed_hz, latches == 1 and "&latches" or "")
          seed = seed + 1
          local own_seed = seed
          it("in 6,250 transfers at " .. model .. (seed < 15 and " #long" or ""),
            function() assert.equal(compare(0, own_seed, 6250, model, url)) end)
        end
      end
    end

    it("with slow STARTs and STOPs", function() assert.equal(compare(0, 1, 500, "setup_ns=12000", "ftdi://")) end)

    it("with a controller that pauses, but only given latches", function()
      assert.equal(compare(0, 1, 500, "pause_ns=50000;latches=1", "ftdi://?latches"))
      expect.contains(compare(2, 1, 500, "pause_ns=50000", "ftdi://"), "or use latches")
    end)

    it("with replies that dribble in", function() assert.equal(compare(0, 1, 500, "short_reads=1", "ftdi://")) end)
  end)

  describe("as a controller", function()
    local function on_chips(status, model, ...)
      return bridged(status, "far=chips;" .. model, "run", "--bridge", "ftdi://", "--role", "controller", ...)
    end

    for chip, least_count in pairs { lc709205f = 8, bq35100 = 8, ads7142 = 4 } do
      it(("passes the %s scenarios that need no simulated cell"):format(chip), function()
        local output = on_chips(0, "chips=" .. chip, scripts .. chip .. "/chip", "--exclude", "LC709204F", "--exclude",
          "LC709203F", "--exclude", "eight chips")
        assert.is_true(tonumber(output:match "(%d+) passed") >= least_count, output)
        expect.contains(output, "needs the simulated cell or chip")
      end)
    end

    local function scenario(body)
      return box:write("s.lua", ('it("x", function() local rig = require("gaugerig").new()\n%s\nend)'):format(body))
    end

    it("reads the real chip's value and not the rig's, from scripts and firmware", function()
      box:firmware [[int main(void) { uint8_t r[3]; gr_i2c_transfer(0x0B, (uint8_t[]){9}, 1, r, 3);
        printf("%d\n", r[0] | r[1] << 8); gr_sleep_us(GR_FOREVER); }]]
      on_chips(0, "chips=lc709205f", scenario [[
        local gauge = rig:chip("lc709205f", { cell = rig:cell() })
        rig:run "1s"
        gauge:write("ic_power_mode", 1)
        rig:run "1s"
        assert.equal(3816, gauge:read "cell_voltage")
        rig:allow_violation "lc709205f.not_initialised"
        assert.equal("3816", rig:firmware("fw.so"):wait_for("%d+", "1s"))]])
    end)

    it("frees a stuck SDA, and gives up on a stuck SCL", function()
      on_chips(0, "chips=ads7142;stuck_sda=1", scenario [[
        assert.same({ nil, "bus_stuck" }, { rig.i2c:transfer(0x18) })
        assert.is_true(rig.i2c:recover())
        assert.same({}, rig.i2c:transfer(0x18))]])
      on_chips(0, "chips=ads7142;stuck_scl=1", scenario [[
        assert.same({ nil, "bus_stuck" }, { rig.i2c:transfer(0x18) })
        assert.is_nil((rig.i2c:recover()))]])
    end)

    it("changes a chip for good only with a flag", function()
      scenario [[
        local gauge = rig:chip("bq35100", { cell = rig:cell { chemistry = "li-socl2" } })
        gauge:pin("GE"):set(1)
        rig:run "1s"
        local ok = pcall(gauge.write, gauge, "control", 0x0020)
        local reply = require("gaugerig.rig").core(rig):transfer(0x55, "\0", 2)
        print(ok, ("%02X"):format(reply:byte(2)))
        rig:run "1ms"]]
      local refused = on_chips(2, "chips=bq35100", "s.lua")
      expect.contains(refused, "--allow-permanent lets it")
      expect.contains(refused, "false\t20")
      expect.contains(on_chips(0, "chips=bq35100", "s.lua", "--allow-permanent"), "true\t60")
    end)

    it("blames the bridge when the adapter is unplugged", function()
      scenario "rig.i2c:transfer(0x18, { 0x10, 0 }, 9)"
      expect.contains(on_chips(2, "chips=ads7142;unplug_at_bit=30", "s.lua"), "was it unplugged?")
    end)
  end)

  it("works through the real libusb", function()
    local function through_libusb(model, ...)
      return box:succeed(("ASAN_OPTIONS=verify_asan_link_order=0:detect_leaks=0 MODEL_ADAPTER=%s %s")
        :format(shell.quote(model), shell.join { paths.home .. "/tests/umockdev_adapter", Sandbox.command, ... }))
    end
    assert.equal("ftdi://MODEL1  FT232H\n", through_libusb("far=none", "bridge", "list"))
    box:write("s.lua", [[it("x", function()
      local rig = require("gaugerig").new()
      local gauge = rig:chip("lc709205f", { cell = rig:cell() })
      rig.i2c:configure { timeout = "5s" }
      rig:run "200ms"
      assert.equal(2, gauge:read "ic_power_mode")
    end)]])
    through_libusb("far=chips;chips=lc709205f", "run", "s.lua", "--bridge", "ftdi://", "--role", "controller")
  end)

  it("lists and measures an FT2232H", function()
    assert.equal("ftdi://MODEL1/A  FT2232H\nftdi://MODEL1/B  FT2232H\n", bridged(0, "far=loop", "bridge", "list"))
    local output = bridged(0, "far=loop;opcode_ns=500;usb_ns=400000", "bridge", "selftest")
    assert.near(0.4, tonumber(output:match "round trip ([%d.]+) ms"), 0.01)
    expect.contains(output, "one command 0.50 us")
    expect.contains(output, "highest safe clock is 100000 Hz")
    expect.contains(bridged(0, "far=loop;opcode_ns=2000", "bridge", "selftest"), "highest safe clock is 50000 Hz")
  end)

  describe("fails safely", function()
    for model, message in pairs {
      ["fail=absent"] = "no FT232H or FT2232H is plugged in",
      ["fail=permission"] = "install udev/60-gaugerig.rules",
      ["fail=busy"] = "by a kernel driver",
      ["opcode_ns=5000"] = "allows a clock of 23",
      ["unplug_at_bit=200"] = "the bridge failed, not the firmware: the adapter stopped answering",
      ["mute_at_bit=200"] = "the bridge failed, not the firmware: the adapter takes commands but gives no reply",
      ["stall_at_bit=200;stall_ns=40000000"] = "the bridge failed, not the firmware: overrun",
      ["speed_hz=30000"] = "SCL is not a steady 100000 Hz",
    } do
      it("with " .. model, function()
        expect.contains(lc709205f(2, "careful", model, "ftdi://", "--filter", "sets the gauge up"), message)
        if not model:find "^fail" then expect_released() end
      end)
    end

    it("with a fast-mode controller, which gets no answer", function()
      local output = lc709205f(1, "careful", "speed_hz=400000", "ftdi://", "--filter", "sets the gauge up")
      expect.contains(output, "no reading")
      expect_released()
    end)

    it("when the controller resets at any bit of a transfer #long", function()
      -- The clocks of its recovery may complete a byte, for a real chip as well.
      box:write("s.lua", [[it("x", function()
        local rig = require("gaugerig").new()
        rig:chip("lc709205f", { cell = rig:cell { soc_pct = 60 } })
        for _, rule in ipairs(require("gaugerig.catalogue").rule_names) do rig:allow_violation(rule) end
        assert.equal("3816", rig:firmware("board"):wait_for("voltage_mv=(%d+)", "10s"))
      end)]])
      for latches, url in pairs { [0] = "ftdi://", "ftdi://?latches" } do
        for bit = 31, 90 do
          on_board(0, gaugerig.fixture "lc709205f/careful.so", ("latches=%d;reset_at_bit=%d"):format(latches, bit),
            url, "s.lua")
        end
      end
      expect_released()
    end)

    for name, number in pairs { ["Ctrl-C"] = 2, SIGTERM = 15 } do
      it("at " .. name .. " in mid-transfer", function()
        local model = ("far=board;firmware=%s;signal_at_bit=50;signal=%d")
          :format(gaugerig.fixture "lc709205f/careful.so", number)
        expect.contains(bridged(128 + number, model, "serve", "--chip", "lc709205f", "--bridge", "ftdi://"),
          "the bridge has released the bus")
        expect_released()
      end)
    end

    it("when the runner is told to stop, or a test times out", function()
      box:write("s.lua", [[it("x", function()
        local rig = require("gaugerig").new()
        rig:firmware "board"
        rig:run "1s"
        if os.getenv "STOP" then os.execute("kill " .. io.open("/proc/self/stat"):read("a"):match "%) . (%d+)") end
        while true do rig:run "1ms" end
      end)]])
      for prefix, case in pairs {
        ["STOP=1 "] = { 143, "has released the bus" }, [""] = { 1, "still running after" },
      } do
        local output = box:exits(case[1], prefix .. command_line("far=none", "run", "s.lua", "--bridge", "ftdi://",
          "--timeout", prefix == "" and "1s" or "1min"))
        expect.contains(output, case[2])
        assert.equal(2, select(2, box:read("report"):gsub(RELEASED, "")))
        box:shell "rm report"
      end
    end)

    it("with a wrong URL or flags", function()
      for fragment, words in pairs {
        ["is not of the form ftdi://"] = { "--bridge", "usb://1" },
        ["neither latches nor speed_hz"] = { "--bridge", "ftdi://?speed=1" },
        ["no FT232H or FT2232H has that serial"] = { "--bridge", "ftdi://OTHER" },
        ["an FT232H has only channel A"] = { "--bridge", "ftdi:///B" },
        ["--role needs --bridge"] = { "--role", "controller" },
        ["drop -j"] = { "--bridge", "ftdi://", "-j", "2" },
        ["cannot read absent"] = { "--bridge", "ftdi://", "--serial", "absent" },
      } do
        expect.contains(bridged(2, "far=none", "run", scripts .. "lc709205f/firmware", table.unpack(words)), fragment)
      end
    end)
  end)
end)
