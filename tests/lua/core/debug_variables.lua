local Sandbox = require "sandbox"
local core = require "gaugerig.core"
local files = require "gaugerig.files"

local samples = Sandbox.checkout .. "/tests/lua/core/samples/"

local in_c = {
  ["state.tag"] = "signed 1 1",
  ["state.battery.mv"] = "unsigned 2 3700",
  ["state.battery.ma"] = "signed 4 -250",
  ["state.ratio"] = "float 4 0.5",
  ["state.energy"] = "float 8 2.25",
  ["cells[0][0].mv"] = "unsigned 2 20 in array",
  ["cells[0][1].mv"] = "unsigned 2 21 in array",
  ["cells[1][0].mv"] = "unsigned 2 22 in array",
  ["cells[1][1].mv"] = "unsigned 2 23 in array",
  ["step.count"] = "signed 4 40",
  is_ready = "bool 1 1",
  mode = "enum 4 7",
  ticks = "signed 8 -9",
  file_static = "signed 4 30",
}
for index = 0, 7 do in_c[("history[%d]"):format(index)] = ("signed 1 %d in array"):format(10 + index) end

local in_cpp = {
  ["bms::gauge.address"] = "unsigned 1 11",
  ["bms::gauge.count"] = "signed 4 2",
  ["bms::gauge.mv"] = "signed 2 3700",
  ["bms::Gauge::instances"] = "signed 4 4",
  ["bms::Gauge::read.reads"] = "signed 4 3",
  ["bms::mode"] = "enum 1 1",
  ["step.count"] = "signed 4 40",
  hidden = "signed 4 6",
}

---What the loader would put at a leaf's offset, by the program headers of a 64-bit file.
local function initial_value(image, leaf)
  local format = leaf.kind == "float" and (leaf.size == 4 and "f" or "d")
    or (leaf.kind == "signed" and "i" or "I") .. leaf.size
  local headers, count = string.unpack("I8", image, 33), string.unpack("I2", image, 57)
  for index = 0, count - 1 do
    local kind, _, position, address, _, size = string.unpack("I4I4I8I8I8I8", image, headers + 56 * index + 1)
    if kind == 1 and leaf.offset >= address and leaf.offset < address + size then
      return (string.unpack(format, image, position + leaf.offset - address + 1))
    end
  end
  return 0
end

---Each leaf's kind, size and initial value, by name.
local function summary(path, source)
  local image, found = files.read_or_raise(path), {}
  for _, leaf in ipairs(core.debug_variables(path)) do
    assert.is_nil(found[leaf.name], leaf.name)
    assert.equal(source, leaf.file)
    found[leaf.name] = ("%s %d %s%s"):format(leaf.kind, leaf.size, initial_value(image, leaf),
      leaf.in_array and " in array" or "")
  end
  return found
end

describe("core.debug_variables", function()
  local box = Sandbox.for_each_test()

  ---The source is named by a relative path, which the answer must complete.
  local function build(compiler, name, flags, text)
    box:write("src/" .. name, text or files.read_or_raise(samples .. name))
    box:succeed(("CC=%s %s %s"):format(compiler, Sandbox.command_line("cc", "-o", "fw.so", "src/" .. name), flags))
    return box:path "fw.so", box:path("src/" .. name)
  end

  for _, compiler in ipairs { "gcc", "clang" } do
    for _, level in ipairs { "-O0", "-Og", "-O2" } do
      for _, version in ipairs { "-gdwarf-4", "-gdwarf-5" } do
        local flags = level .. " " .. version
        it(("lists the scalars of C and C++ from %s %s"):format(compiler, flags), function()
          assert.same(in_c, summary(build(compiler, "variables.c", flags)))
          assert.same(in_cpp, summary(build(compiler, "variables.cpp", flags)))
        end)
      end
    end

    it("reads the offsets of members in DWARF 2 from " .. compiler, function()
      assert.same(in_cpp, summary(build(compiler, "variables.cpp", "-gdwarf-2")))
    end)

    it("finds a class that only another unit describes, and lists a shared static once, from " .. compiler, function()
      local header = [[
        namespace other { struct Gauge { float wrong; }; }
        namespace bms { struct Gauge { virtual int poll(); short mv = 3700; }; }
        inline int next() { static int count = 2; return count++; }
      ]]
      box:write("gauge.cpp", header .. "int bms::Gauge::poll() { other::Gauge g = {}; return next() + g.wrong; }")
      local path = build(compiler, "main.cpp", "gauge.cpp", header .. "bms::Gauge all[2]; int f() { return next(); }")
      local offsets, count = {}, 0
      for _, leaf in ipairs(core.debug_variables(path)) do offsets[leaf.name], count = leaf.offset, count + 1 end
      assert.equal(3, count)
      assert.equal(16, offsets["all[1].mv"] - offsets["all[0].mv"])
      assert.is_number(offsets["next.count"])
    end)

    it("leaves out what the optimiser or the linker dropped, from " .. compiler, function()
      local path, source = build(compiler, "fw.c", "-O2 -fdata-sections -fvisibility=hidden -Wl,--gc-sections", [[
        struct { char *padding[2048]; int far; } discarded = {.far = 1};
        static int never_written = 2;
        static struct { int a; char *unused; int b; } split = {3, 0, 4};
        __attribute__((visibility("default"))) int f(int by) { return (split.a += by) * (split.b ^= never_written); }]])
      assert.same({ ["split.a"] = "signed 4 3", ["split.b"] = "signed 4 4" }, summary(path, source))
    end)

    it("falls back on the symbols from " .. compiler, function()
      local exported = { is_ready = "unsigned 1 1", mode = "unsigned 4 7" }
      assert.same(exported, summary((build(compiler, "variables.c", "-s"))))
      exported.file_static = "unsigned 4 30"
      exported[compiler == "gcc" and "count.0" or "step.count"] = "unsigned 4 40"
      for _, flags in ipairs { "-g0", "-g1", "-Wl,--strip-debug" } do
        assert.same(exported, summary((build(compiler, "variables.c", flags))))
      end
    end)
  end

  it("gives an empty list for what is not a whole ELF file", function()
    local image = files.read_or_raise((build("gcc", "variables.c", "")))
    box:succeed "mkfifo pipe"
    for _, path in ipairs { box:path "missing", box:path "pipe", box.directory, box:write("empty", ""),
      box:write("text", "int x;\n"), box:write("half", image:sub(1, #image // 2)) } do
      assert.same({}, core.debug_variables(path))
    end
  end)

  it("gives an empty list if the debug information cannot be parsed", function()
    local path = build("gcc", "variables.c", "")
    box:write("junk", ("\xFE"):rep(200))
    box:succeed "objcopy --update-section .debug_info=junk fw.so"
    assert.same({}, core.debug_variables(path))
  end)

  it("comes through a file with wrong bytes anywhere in it", function()
    local image = files.read_or_raise((build("clang", "variables.cpp", "-O2")))
    local code, empty_count = {}, 0
    for offset = 0x1100, 0x1180, 16 do table.insert(code, offset) end
    math.randomseed(1)
    for _ = 1, 300 do
      local damaged = image
      for _ = 1, 20 do
        local position = math.random(#image)
        damaged = damaged:sub(1, position - 1) .. string.char(math.random(0, 255)) .. damaged:sub(position + 1)
      end
      files.write_or_raise(box:path "damaged.so", damaged)
      if #core.debug_variables(box:path "damaged.so") == 0 then empty_count = empty_count + 1 end
      for _, frame in ipairs(core.source_frames(box:path "damaged.so", code)) do assert.is_true(frame.line > 0) end
    end
    assert.is_true(empty_count > 0)
  end)
end)
