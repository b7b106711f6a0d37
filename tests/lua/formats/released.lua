-- Files as a release wrote them. Never edit a sample: add one for each new version. The samples of flash images and
-- cell profiles are tested with their formats.
local Sandbox = require "sandbox"
local expect = require "expect"
local gaugerig = require "gaugerig"
local shell = require "gaugerig.shell"

describe("what a release stored still opens:", function()
  local box = Sandbox.for_each_test()

  local function sample(extension, version)
    local name = ("version-%d.%s"):format(version or 1, extension)
    box:write(name, Sandbox.sample(name))
    return name
  end

  local function use_firmware(name)
    box:succeed(shell.join { "cp", gaugerig.fixture("lc709205f/" .. name .. ".so"), "my.so" })
  end

  it("a rig file", function()
    local parts = gaugerig.load(box:path(sample "rig")).parts
    assert.equal(0x0B, parts.gauge.address)
    assert.near(60, parts.battery:state().soc_pct, 1e-9)
  end)

  it("a JSON log, whose firmware printed a zero byte and broken UTF-8", function()
    local output = box:expect(1, "replay", "--chip", "lc709205f", sample "jsonl")
    expect.contains(output, "version-1.jsonl:7 at 2.000591 s: lc709205f CRC of cell_voltage: captured AA")
    expect.contains(output, "4 transfers replayed: 1 exact difference")
  end)

  for version = 1, 2 do
    it("a baseline of version " .. version, function()
      use_firmware "trusts_writes"
      local output = box:expect(0, "check", "--rig", sample "rig", "my.so", "--repeats", "1", "--shard", "1/8",
        "--baseline", sample("baseline", version))
      expect.contains(output, "known  settings_after_lost_write")
    end)
  end

  it("a finding, which fails until its bug is fixed", function()
    sample "rig"
    use_firmware "trusts_writes"
    expect.contains(box:expect(1, "run", sample "finding"), "APA (0x0B) is still 0x0000")
    use_firmware "careful"
    expect.contains(box:expect(0, "run", sample "finding"), "1 passed")
  end)

  it("a finding that names its directory, from any other", function()
    sample "rig"
    box:write("findings/f.lua", Sandbox.sample "version-2.finding")
    local run = "cd findings && " .. Sandbox.command_line("run", "f.lua")
    use_firmware "trusts_writes"
    expect.contains(box:exits(1, run), "APA (0x0B) is still 0x0000")
    use_firmware "careful"
    expect.contains(box:exits(0, run), "1 passed")
  end)
end)
