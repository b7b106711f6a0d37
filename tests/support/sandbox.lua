-- A scratch directory in which a test writes files and runs the real command.
local files = require "gaugerig.files"
local paths = require "gaugerig.paths"
local shell = require "gaugerig.shell"

local Sandbox = {}
Sandbox.__index = Sandbox

Sandbox.command = paths.home .. "/gaugerig"
Sandbox.checkout = require("gaugerig.core").real_path(paths.home .. "/share/lua/..")

---The command with these words, as a part of a shell line.
function Sandbox.command_line(...) return shell.join { Sandbox.command, ... } end

---The same for one of the Python programs beside this file.
function Sandbox.python_line(name, ...)
  return shell.join { "/usr/bin/python3", Sandbox.checkout .. "/tests/support/" .. name, ... }
end

function Sandbox.sample(name) return assert(files.read(Sandbox.checkout .. "/tests/lua/formats/samples/" .. name)) end

-- The name has a space, as users' do.
local function make_directory() return shell.capture { "mktemp", "-d", "-t", "gauge rig.XXXXXX" }:match "[^\n]+" end

function Sandbox:__close() shell.capture { "rm", "-rf", self.directory } end

---An empty directory, for a <close> variable.
function Sandbox.new() return setmetatable({ directory = make_directory() }, Sandbox) end

---Gives each test of the enclosing block an empty directory.
function Sandbox.for_each_test()
  local box = setmetatable({}, Sandbox)
  before_each(function() box.directory = make_directory() end)
  after_each(function() box:__close() end)
  return box
end

function Sandbox:path(name) return self.directory .. "/" .. name end

function Sandbox:write(name, text)
  files.make_directory(files.directory_of(self:path(name)))
  files.write_or_raise(self:path(name), text)
  return self:path(name)
end

function Sandbox:read(name) return files.read_or_raise(self:path(name)) end

---Returns the exit status, and stdout and stderr together.
function Sandbox:shell(line)
  local pipe = io.popen(("cd %s && { %s\n} 2>&1"):format(shell.quote(self.directory), line))
  local output = pipe:read "a"
  return select(3, pipe:close()), output
end

---Runs a line, checks its exit status, and returns its output.
function Sandbox:exits(status, line)
  local actual, output = self:shell(line)
  assert.equal(status, actual, output)
  return output
end

function Sandbox:succeed(line) return self:exits(0, line) end

function Sandbox:gaugerig(...) return self:shell(Sandbox.command_line(...)) end

---Runs the command, checks its exit status, and returns its output.
function Sandbox:expect(status, ...) return self:exits(status, Sandbox.command_line(...)) end

---What the expression gives in an XML file, and a newline.
function Sandbox:xpath(name, expression) return self:succeed(shell.join { "xmllint", "--xpath", expression, name }) end

---Builds fw.so from C source, which gets the usual headers.
function Sandbox:firmware(source, ...)
  local headers = "#include <assert.h>\n#include <gaugerig/port.h>\n#include <stdio.h>\n#include <stdlib.h>\n"
  self:write("fw.c", headers .. "#line 1\n" .. source)
  self:expect(0, "cc", "-o", "fw.so", "fw.c", ...)
  return self:path "fw.so"
end

return Sandbox
