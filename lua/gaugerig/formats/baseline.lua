-- The findings of `gaugerig check` that a team has accepted, one to a line, with comments after #. In version 2 a line
-- has a finding's name and its subjects, or * for any. In version 1 it has only a name, and accepts any subject.
local text_file = require "gaugerig.formats.text_file"

local baseline = {}

local VERSION = 2
local ANY, NONE = "*", "-"
local NO_HEAD = ('a baseline starts with "gaugerig-baseline %d"'):format(VERSION)

---@alias gaugerig.Accepted table<string, table<string, true>> by name, then by subject

---A second chip of a type has a # in its name, which would start a comment.
---@param subject string
---@return string
local function word_of(subject) return subject == "" and NONE or (subject:gsub("[#%s]", "_")) end

---@param path string
---@return gaugerig.Accepted
---@return string text
function baseline.read(path)
  local text, accepted, version = text_file.read(path, "--baseline"), {}, nil
  for number, line in text_file.lines((text:gsub("#[^\n]*", ""))) do
    if not version then
      version = line:match "^gaugerig%-baseline%s+(%S+)$" or text_file.raise(path, number, NO_HEAD)
      if version ~= "1" and version ~= "2" then
        text_file.raise(path, number, "this is version %s, and this gaugerig reads versions 1 and 2", version)
      end
    else
      local id, subjects = (version == "1" and line .. " " .. ANY or line):match "^([%w_.]+)%s+([%w_.:*%s-]+)$"
      if not id or version == "1" and subjects ~= ANY then
        text_file.raise(path, number, version == "1" and "expected the name of one finding"
          or "expected the name of a finding and its subjects, or its name and * for any subject")
      end
      accepted[id] = accepted[id] or {}
      for subject in subjects:gmatch "%S+" do accepted[id][subject] = true end
    end
  end
  if not version then text_file.raise(path, 1, NO_HEAD) end
  return accepted, text
end

---@param accepted gaugerig.Accepted
---@param id string
---@param subject string
---@return boolean
function baseline.accepts(accepted, id, subject)
  local subjects = accepted[id] or {}
  return subjects[ANY] or subjects[word_of(subject)] or false
end

---@param text string of a file that has been read
---@return string text in this version, with the same meaning and comments
local function upgraded(text)
  local has_head, is_old = false, false
  return (text:gsub("[^\r\n]+", function(line)
    local lead, words, rest = line:match "^([^%w_.#]*)([^#]-)(%s*#.*)$"
    if not lead then lead, words, rest = line:match "^([^%w_.#]*)(.-)(%s*)$" end
    if words == "" or has_head and not is_old then return line end
    if has_head then return ("%s%s %s%s"):format(lead, words, ANY, rest) end
    has_head, is_old = true, words:find "%s1$" ~= nil
    return ("%sgaugerig-baseline %d%s"):format(lead, VERSION, rest)
  end))
end

---@param text string? of the present file, which is kept with its comments
---@param entries { id: string, subjects: string[], text: string }[]
---@return string
function baseline.extend(text, entries)
  if text and not entries[1] then return text end
  local lines = { (text and upgraded(text) or "gaugerig-baseline " .. VERSION):match "^.*[^\n]" }
  for _, entry in ipairs(entries) do
    local words = {}
    for index, subject in ipairs(entry.subjects) do words[index] = word_of(subject) end
    table.insert(lines, ("%s %s  # %s"):format(entry.id, table.concat(words, " "), entry.text:match "%C*"))
  end
  return table.concat(lines, "\n") .. "\n"
end

return baseline
