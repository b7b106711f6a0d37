-- gaugerig cc --hal: adds a platform's shim to the compiler's words.
local compiler = require "gaugerig.command.compiler"
local files = require "gaugerig.files"
local names = require "gaugerig.names"
local paths = require "gaugerig.paths"
local shell = require "gaugerig.shell"
local sketch = require "gaugerig.formats.sketch"

local hal = { names = { "arduino", "stm32", "zephyr", "esp-idf", "mbed" } }

-- char is signed on the AVR, and unsigned on ARM, Xtensa and RISC-V.
local flags = {
  arduino = { "-fsigned-char", "-DARDUINO=10819", "-DF_CPU=16000000L" },
  stm32 = { "-funsigned-char", "-DUSE_HAL_DRIVER" },
  zephyr = { "-funsigned-char", "-D__ZEPHYR__=1" },
  ["esp-idf"] = { "-funsigned-char", "-DESP_PLATFORM" },
  mbed = { "-funsigned-char", "-D__MBED__=1" },
}

---Takes --hal and its value out of the words.
---@param words string[]
---@return string? platform
---@return string? problem
function hal.take_flag(words)
  for index, word in ipairs(words) do
    if word == "--hal" or word:find "^%-%-hal=" then
      table.remove(words, index)
      local platform = word:match "=(.*)" or table.remove(words, index) or ""
      if not flags[platform] then return nil, "--hal: " .. names.unknown("platform", platform, hal.names) end
      return platform
    end
  end
end

---Holds a directory, if one is made, until it goes out of scope.
---@return { directory: string? }
function hal.scratch()
  return setmetatable({}, {
    __close = function(scratch)
      if scratch.directory then shell.capture { "rm", "-rf", scratch.directory } end
    end,
  })
end

---@param scratch { directory: string? }
---@param name string
---@return string? path
---@return string? problem
function hal.scratch_path(scratch, name)
  scratch.directory = scratch.directory or (shell.capture { "mktemp", "-d" } or ""):match "[^\n]+"
  if not scratch.directory then return nil, "cannot make a temporary directory" end
  return scratch.directory .. "/" .. name
end

---@param scratch { directory: string? }
---@param name string
---@param text string
---@return string? path
---@return string? problem
local function write_scratch(scratch, name, text)
  local path, problem = hal.scratch_path(scratch, name)
  local written = path
  if path then written, problem = files.write(path, text) end
  return written and path, problem
end

---Arduino's own build forgives loose C++. gcc objects to -fpermissive on a C file, so it gets that through a spec.
---@param scratch { directory: string? }
---@return string? flag
---@return string? problem
local function lenient_flag(scratch)
  if compiler.is_clang() then return "-Wno-error=c++11-narrowing" end
  local path, problem = write_scratch(scratch, "lenient.specs", "*cc1plus:\n+ -fpermissive -Wno-error=narrowing\n\n")
  return path and "-specs=" .. path, problem
end

---Puts one C++ source in place of the sketches. It goes where the first was, since order matters to the linker.
---@param platform string?
---@param user_words string[]
---@param scratch { directory: string? }
---@return string[]? words
---@return string? problem
local function convert_sketches(platform, user_words, scratch)
  local words, sketches, slot = {}, {}, nil
  for index, word in ipairs(user_words) do
    local is_sketch = word:find "^[^-].*%.ino$"
    slot = slot or is_sketch and index
    table.insert(is_sketch and sketches or words, word)
  end
  if not slot then return words end
  if platform ~= "arduino" then return nil, ("%s needs --hal arduino"):format(sketches[1]) end

  local ok, source = pcall(sketch.to_cpp, sketches)
  if not ok then return nil, (tostring(source):gsub("^[^\n]-%.lua:%d+: ", "")) end
  local path, problem = write_scratch(scratch, "sketch.cpp", source)
  if not path then return nil, problem end
  table.insert(words, slot, path)
  return table.move({ "-iquote", files.directory_of(sketches[1]) }, 1, 2, #words + 1, words)
end

---@param platform string?
---@param user_words string[]
---@param scratch { directory: string? }
---@return string[]? words
---@return string? problem
function hal.extend(platform, user_words, scratch)
  local converted, problem = convert_sketches(platform, user_words, scratch)
  if not converted or not platform then return converted, problem end

  local words = { table.unpack(flags[platform]) }
  if platform == "arduino" then
    words[#words + 1], problem = lenient_flag(scratch)
    if problem then return nil, problem end
  end
  table.move(converted, 1, #converted, #words + 1, words)
  table.move({ "-I" .. paths.hal(platform .. "/include"), "-I" .. paths.hal "" }, 1, 2, #words + 1, words)
  for _, entry in ipairs(paths.entries(paths.hal(platform))) do
    if entry:find "%.c$" or entry:find "%.cpp$" then table.insert(words, paths.hal(platform .. "/" .. entry)) end
  end
  return words
end

return hal
