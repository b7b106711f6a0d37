-- Writes the man page and the shells' completion, from the same definitions that parse the command line.
local core = require "gaugerig.core"
local exit_status = require "gaugerig.command.exit_status"
local files = require "gaugerig.files"

local CLOSING = [[
.SH ENVIRONMENT
.TP
.B CC
The compiler for firmware.
.TP
.B GAUGERIG_DYGRAPHS
A copy of dygraph.min.js, for reports on a system without libjs\-dygraphs.
.TP
.B NO_COLOR
Turns colour off.
.SH NOTES
A scenario is a program, and runs with your rights, as a Makefile does.
.SH SEE ALSO
The manual, which starts at share/doc/gaugerig/README.md under the prefix of the install.
]]

---@param text string
---@return string
local function escape(text)
  return (text:gsub("[\\%-'`]", { ["\\"] = "\\e", ["-"] = "\\-", ["'"] = "\\(aq", ["`"] = "\\(ga" }):gsub("%s+", " ")
    :gsub("^%.", "\\&."))
end

---@param parser table
---@return string
local function usage(parser)
  local width = parser._usage_max_width
  local text = parser:usage_max_width(math.huge):get_usage():gsub("^Usage: ", "")
  parser._usage_max_width = width
  return escape(text)
end

---@param lines string[]
---@param parser table
local function add_elements(lines, parser)
  for _, elements in ipairs { parser._arguments, parser._options } do
    for _, element in ipairs(elements) do
      local is_repeated_help = parser._parent and element._name == "-h"
      if not (element._hidden or is_repeated_help) then
        local label = table.concat(element:_get_label_lines(), " "):match "^%s*(.*)"
        if elements == parser._arguments then label = element._argname or label end
        table.insert(lines, (".TP\n\\fB%s\\fR\n%s"):format(escape(label), escape(element:_get_description())))
      end
    end
  end
end

---@param lines string[]
---@param parser table
local function add_commands(lines, parser)
  for _, command in ipairs(parser._commands) do
    table.insert(lines, (".SS %s\n%s\n.PP\n%s"):format(escape(command:_get_fullname()),
      escape(command._description or command._summary), usage(command)))
    add_elements(lines, command)
    if command._epilog then table.insert(lines, ".PP\n" .. escape(command._epilog)) end
    add_commands(lines, command)
  end
end

---@param parser table
---@return string
local function man_page(parser)
  local lines = {
    ('.TH GAUGERIG 1 "" "gaugerig %s" "User Commands"\n.nh\n.ad l'):format(core.version),
    ".SH NAME\ngaugerig \\- " .. escape((parser._description:gsub("^%u", string.lower):gsub("%.$", ""))),
    ".SH SYNOPSIS\n" .. usage(parser),
    ".SH OPTIONS",
  }
  add_elements(lines, parser)
  table.insert(lines, ".SH COMMANDS")
  add_commands(lines, parser)
  table.insert(lines, ".SH EXIT STATUS\n" .. escape((parser._epilog:gsub("^Exit status: ", ""))))
  table.insert(lines, CLOSING)
  return table.concat(lines, "\n")
end

---@param parser table
---@param directory string
local function write_all(parser, directory)
  for extension, text in pairs {
    ["1"] = man_page(parser),
    bash = parser:get_bash_complete(),
    zsh = parser:get_zsh_complete(),
    fish = parser:get_fish_complete(),
  } do
    files.write_or_raise(("%s/gaugerig.%s"):format(directory, extension), text)
  end
end

---@param parser table
---@param directory string
---@return integer status
return function(parser, directory) return exit_status.of(write_all, parser, directory) end
