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
end)
