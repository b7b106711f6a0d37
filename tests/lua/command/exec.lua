local Sandbox = require "sandbox"
local expect = require "expect"

local PYTHON = "/usr/bin/python3"

describe("gaugerig exec", function()
  local box = Sandbox.for_each_test()

  local function shell(status, line, ...)
    local words = { "exec", "--chip", "lc709205f", ... }
    table.move({ "--", "sh", "-c", "PATH=$PATH:/usr/sbin; " .. line }, 1, 4, #words + 1, words)
    return box:expect(status, table.unpack(words))
  end

  it("serves i2cget", function()
    assert.equal("0x0002\n",
      box:expect(0, "exec", "--chip", "lc709205f", "--", "/usr/sbin/i2cget", "-y", "1", "0x0b", "0x15", "wp"))
  end)

  it("shows i2cdetect each chip, and nothing else", function()
    local found = {}
    for address in shell(0, "i2cdetect -y 1", "--chip", "bq35100", "--chip", "ads7142"):gmatch " (%x%x)%f[ ]" do
      table.insert(found, address)
    end
    assert.same({ "0b", "18", "55" }, found)
  end)

  it("gives all children one rig, through i2cset and i2ctransfer", function()
    expect.contains(shell(0, "i2cset -y 1 0x0b 0x15 1 wp && i2ctransfer -y 1 w1@0x0b 0x15 r3"), "0x01 0x00 0xf1\n")
  end)

  it("serves Python's smbus2", function()
    assert.equal("2 [2, 0]\n", box:expect(0, "exec", "--chip", "lc709205f", "--", PYTHON, "-c", [[
import os, smbus2
assert os.path.exists("/dev/i2c-1")
bus = smbus2.SMBus(1)
bus.pec = 1
reply = smbus2.i2c_msg.read(0x0b, 3)
bus.i2c_rdwr(smbus2.i2c_msg.write(0x0b, [0x15]), reply)
print(bus.read_word_data(0x0b, 0x15), list(reply)[:2])]]))
  end)

  it("exits as the program does, and lists broken rules", function()
    expect.contains(shell(7, "i2cget -y 1 0x0b 0x15 w; exit 7"), "gaugerig: error: lc709205f.crc_not_read")
    shell(128 + 15, "kill $$")
  end)

  it("keeps the bus while the program handles SIGTERM", function()
    expect.contains(shell(3, "trap 'i2cget -y 1 0x0b 0x15 wp; exit 3' TERM; kill $PPID; while :; do sleep 0.1; done"),
      "0x0002")
  end)

  it("lets the rig's time follow the wall clock", function()
    box:write("fast.rig", 'gaugerig_rig(1) cell "c" {} chip "g" { type = "bq35100", cell = "c" }'
      .. ' pin_levels { ["g.GE"] = 1 }')
    local trace = box:expect(0, "exec", "--rig", "fast.rig", "--trace", "--", "sh", "-c",
      "sleep 0.3; /usr/sbin/i2cget -y 1 0x55 8 w")
    assert.is_true(tonumber(trace:match "([%d.]+)%s+firmware%s+read") >= 2.3, trace)
  end)

  it("refuses a static program, a missing one and an unknown chip", function()
    box:write("a.c", "int main(void) { return 0; }")
    for _, flag in ipairs { "-static", "-static-pie" } do
      box:succeed("cc -o a a.c " .. flag)
      expect.contains(box:expect(2, "exec", "--chip", "ads7142", "--", "./a"), "statically linked")
    end
    expect.contains(box:expect(2, "exec", "--chip", "ads7142", "--", "./b"), "there is no program ./b")
    expect.contains(box:expect(2, "exec", "--chip", "ads7143", "--", "true"), 'did you mean "ads7142"')
    expect.contains(box:expect(2, "exec", "--", "true"), "give either --chip NAME or --rig FILE")
  end)

  it("keeps a child that escapes the library from addressing any bus", function()
    local probe = "import fcntl\ntry: fcntl.ioctl(open('probe.py'), 0x0703, 11)\nexcept OSError as e: print(e.errno)\n"
    box:write("probe.py", probe)
    assert.equal("25\n", (select(2, box:shell(PYTHON .. " probe.py"))))
    assert.equal("1\n", shell(0, "env -i " .. PYTHON .. " probe.py"))
  end)
end)
