-- Turns .ino files into C++ as the Arduino IDE does: joined, with Arduino.h, and with prototypes, so that a function
-- can be used above its definition.
local text_file = require "gaugerig.formats.text_file"

local sketch = {}

local LONGEST_DELIMITER = 16 -- of a raw string, by the C++ standard
local MOST_OPEN_DIRECTIVES, MOST_PROTOTYPE_BYTES = 500, 8 << 20

---A declaration or definition at the top level.
---@class gaugerig.SketchItem
---@field path string
---@field line_number integer
---@field first integer its position in the file
---@field code string
---@field branches string[] for each #if around it, the directives that lead to its branch
---@field is_function boolean it defines a function or a method
---@field name string? of the function
---@field prototype string?

---@param text string
---@return string
local function blank(text) return (text:gsub("[^\n]", " ")) end

---@param text string
---@param position integer of a quote or a slash
---@return integer? last of the comment or literal that starts there
local function end_of_token(text, position)
  local opening, before = text:sub(position, position + 1), text:sub(math.max(position - 24, 1), position)
  if opening == "//" then return text:find("[^\\]\n", position) or #text end
  if opening == "/*" then return select(2, text:find("*/", position + 2, true)) or #text end
  if opening:find "^/" or before:find "%f[%w_]%d%w*'$" then return nil end
  local delimiter = before:find 'R"$'
    and text:sub(position, position + LONGEST_DELIMITER + 1):match '^"([^%s()]*)%('
  if delimiter then return select(2, text:find(")" .. delimiter .. '"', position, true)) or #text end
  local stops, last = "[\\\n" .. opening:sub(1, 1) .. "]", position - 1
  repeat last = text:find(stops, last + 2) or #text until text:sub(last, last) ~= "\\" or last == #text
  return last
end

---Two copies of the text, with spaces in place of what each leaves out, so that positions stay the same.
---@param text string
---@return string plain without comments and line continuations
---@return string bare without literals either
local function strip(text)
  local plain, bare, position = {}, {}, 1
  while position <= #text do
    local first = text:find("[/\"']", position) or #text + 1
    local last = first <= #text and end_of_token(text, first)
    local between, token = text:sub(position, last and first - 1 or first), last and text:sub(first, last) or ""
    table.insert(plain, between .. (token:find "^/" and (" "):rep(#token) or token))
    table.insert(bare, between .. (token:find "\n$" and blank(token) or (" "):rep(#token)))
    position = (last or first) + 1
  end
  return (table.concat(plain):gsub("\\\n", "  ")), (table.concat(bare):gsub("\\\n", "  "))
end

---@param directives { first: integer, text: string }[]
---@return fun(position: integer): string[]? branches_at for rising positions; nil if too many directives are open
local function follow_branches(directives)
  local open, counts, next_index = {}, { [0] = 0 }, 1
  return function(position)
    while directives[next_index] and directives[next_index].first <= position do
      local text, depth = directives[next_index].text, #open
      local word = text:match "#%s*(%a*)"
      if word:find "^if" then
        open = table.move(open, 1, depth, 1, {})
        open[depth + 1], counts[depth + 1] = text, counts[depth] + 1
      elseif depth > 0 and (word == "endif" or word:find "^el") then
        open = table.move(open, 1, depth, 1, {})
        open[depth], counts[depth] = word ~= "endif" and open[depth] .. "\n" .. text or nil, counts[depth] + 1
      end
      if counts[#open] > MOST_OPEN_DIRECTIVES then return nil end
      next_index = next_index + 1
    end
    return open
  end
end

---@param code string
---@param first integer
---@return integer last of the item that starts there
---@return integer? body where the braces open, if they end the item
local function end_of_item(code, first)
  local start, is_namespace = first, code:find("^namespace%f[^%w_]", first)
  while true do
    local position = code:find("[;{]", start)
    local last = position and select(2, code:find("^%b{}", position))
    if not last then return position and code:find("^;", position) or #code end
    local head = code:sub(start, position - 1)
    local ends_here = head:find "%)[%w%s]*$" or is_namespace or start == first and head:find "^extern%s*$"
    if ends_here and not code:find("^%s*[;,)]", last + 1) then return last, position end
    start = last + 1
  end
end

---@param path string
---@param text string
---@return gaugerig.SketchItem[]
local function find_items(path, text)
  local plain, bare = strip(text)
  local directives, items = {}, {}
  local code = bare:gsub("%f[^\n\0]()([ \t]*#[^\n]*)", function(first, line)
    table.insert(directives, { first = first, text = plain:sub(first, first + #line - 1) })
    return blank(line)
  end)

  local first, line_number, counted = code:find "%S", 1, 1
  local branches_at = follow_branches(directives)
  while first do
    local last, body = end_of_item(code, first)
    line_number, counted = line_number + select(2, text:sub(counted, first):gsub("\n", "")), first
    local item = { path = path, line_number = line_number, first = first, code = code:sub(first, last),
      branches = branches_at(first) }
    if not item.branches then
      text_file.raise(path, line_number, "more than %d #if and #elif lead to this line", MOST_OPEN_DIRECTIVES)
    end
    local head = body and code:sub(first, body - 1) or ""
    item.is_function = head:find "%)" ~= nil
    item.name = head:match "^[%a_][%w_%s*&<>:,]-[%s*&]([%a_][%w_]*)%s*%b()%s*$"
    -- A default argument may be given only once. Stripping took the "C" from extern "C".
    if item.name and not head:find "=" then
      item.prototype = head:gsub("%s+", " "):gsub("^extern", plain:match('^extern%s*"C"', first) or "%0") .. ";"
    end
    table.insert(items, item)
    first = code:find("%S", last + 1)
  end
  return items
end

---@param path string
---@param line_number integer
---@return string
local function line_mark(path, line_number)
  return ('\n#line %d "%s"\n'):format(line_number, path:gsub('[\\"]', "\\%0"))
end

---The prototype, under each #if that encloses the definition but not the use.
---@param definition gaugerig.SketchItem
---@param use gaugerig.SketchItem
---@return string
local function declare(definition, use)
  local text = line_mark(definition.path, definition.line_number) .. definition.prototype
  for depth = #definition.branches, 1, -1 do
    local directives = definition.branches[depth]
    if directives ~= use.branches[depth] then text = ("\n%s%s\n#endif"):format(directives, text) end
  end
  return text
end

---Prototypes go just above each item that needs them. There, unlike at the top, their types are known.
---@param use gaugerig.SketchItem
---@param definitions table<string, gaugerig.SketchItem[]> of the functions below it
---@param is_among_functions boolean above the first function, a name with brackets after it declares something else
---@return string
local function prototypes_for(use, definitions, is_among_functions)
  local parts, seen, is_all_uses = {}, {}, is_among_functions or use.code:find "="
  if not is_among_functions and (use.code:find "^[%w%s]-%f[%w]struct%s" or use.code:find "^class%s") then return "" end
  for before, name, after in use.code:gmatch "(%.?)%f[%w_]([%a_][%w_]*)%s*()" do
    local is_use = before ~= "." and (is_all_uses or use.code:sub(after, after) ~= "(")
    if is_use and not seen[name] then
      seen[name] = true
      for _, definition in ipairs(definitions[name] or {}) do table.insert(parts, declare(definition, use)) end
    end
  end
  return table.concat(parts)
end

---@param paths string[]
---@return string
function sketch.to_cpp(paths)
  local sources, below = {}, {}
  for index, path in ipairs(paths) do
    local text = text_file.read(path, "cc")
    sources[index] = { path = path, text = text, items = find_items(path, text) }
    for _, item in ipairs(sources[index].items) do
      if item.prototype then
        below[item.name] = below[item.name] or {}
        table.insert(below[item.name], item)
      end
    end
  end

  local parts, is_among_functions, added_bytes = { "#include <Arduino.h>" }, false, 0
  for _, source in ipairs(sources) do
    local copied = 0
    table.insert(parts, line_mark(source.path, 1))
    for _, item in ipairs(source.items) do
      if item.prototype then table.remove(below[item.name], 1) end
      is_among_functions = is_among_functions or item.is_function
      local prototypes = prototypes_for(item, below, is_among_functions)
      added_bytes = added_bytes + #prototypes
      if added_bytes > MOST_PROTOTYPE_BYTES then
        text_file.raise(item.path, item.line_number, "the sketch needs over %d MiB of prototypes; move code to a .cpp "
          .. "file", MOST_PROTOTYPE_BYTES >> 20)
      end
      if prototypes ~= "" then
        table.insert(parts, source.text:sub(copied + 1, item.first - 1) .. prototypes)
        table.insert(parts, line_mark(item.path, item.line_number))
        copied = item.first - 1
      end
    end
    table.insert(parts, source.text:sub(copied + 1))
  end
  return table.concat(parts) .. "\n"
end

return sketch
