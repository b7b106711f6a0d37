-- Damages a sample in a few places, by math.random.
local random = math.random

local function pick(list) return list[random(#list)] end

local numbers = { "0", "-0", "1", "-1", "2", "100", "255", "256", "65536", "0.0001", "1e-30", "1e-320", "1e9", "1e29",
  "1e308", "1e999", "-1e999", "nan", "inf", "0x7FFFFFFFFFFFFFFF", "0x1p9999", "4294967296", "9223372036854775807",
  "9223372036854775808", "-9223372036854775808", ("9"):rep(400), "0." .. ("0"):rep(320) .. "1", "1,5", "1.000,5", "" }
local marks = { " ", "\t", "\n", "\r", ",", ";", "|", '"', "'", "%", "%s", "\\", "#", "(", ")", "[", "]", "{", "}", ":",
  "=", ".", "-", "/*", "*/", "//", "a", "0", "\0", "\26", "\27[2J", "\xFF", "\xFF\xFE", "\u{FEFF}", "\u{B5}" }
local binary_words = { "\0\0\0\0", "\xFF\xFF", "\xFF\xFF\xFF\xFF", "\xFF\xFF\xFF\x7F", "\1\0", "\2\0", ("\xFF"):rep(8) }

local function splice(text, first, count, new) return text:sub(1, first - 1) .. new .. text:sub(first + count) end

local function at_next(pattern, change)
  return function(text, position, words)
    local first, last = text:find(pattern, position)
    if not first then return text end
    return splice(text, first, last - first + 1, change(text:sub(first, last), words))
  end
end

local LINE, NUMBER, WORD = "%f[^\n\0][^\n]*\n", "%d[%d.]*", "[%a_][%w_]*"

local changes = {
  function(text, position) return splice(text, position, 1, string.char(random(0, 255))) end,
  function(text, position) return splice(text, position, random(16), "") end,
  function(text, position) return text:sub(1, position) end,
  function(text, position) return splice(text, position, random(0, 1), pick(marks)) end,
  function(text, position, words) return splice(text, position, 0, pick(words)) end,
  function(text, position)
    local from = random(#text + 1)
    return splice(text, position, 0, text:sub(from, from + random(80)))
  end,
  at_next(NUMBER, function() return pick(numbers) end),
  at_next(NUMBER, function() return pick(numbers) end),
  at_next(NUMBER, function(old) return ("%.10g"):format((tonumber(old) or 1) * 10 ^ random(-6, 6)) end),
  at_next("%d", function() return tostring(random(0, 9)) end),
  at_next("%x%x", function() return pick { "00", "FF", "80", ("%02X"):format(random(0, 255)) } end),
  at_next(WORD, function(_, words) return pick(words) end),
  at_next(LINE, function() return "" end),
  at_next(LINE, function(old) return old:rep(random(2, 4)) end),
}

local function overwrite(text, position)
  local word = random(2) == 1 and pick(binary_words) or string.char(random(0, 255))
  return splice(text, position, #word, word)
end

---A long run of one thing is what shows a pattern that backtracks.
local function stretch(text, position, words, run_bytes)
  local piece = pick { pick(marks), pick(words), pick(words) .. pick(marks), text:sub(position, position),
    text:sub(position, position + random(30)), text:match(LINE, position) or " " }
  return splice(text, position, 0, piece:rep(run_bytes // math.max(#piece, 1)) .. pick { "", pick(marks) })
end

---Headers decide the most, so the start of the text is hit more often.
local function some_position(text) return random(random(3) == 1 and math.min(#text, 200) + 1 or #text + 1) end

return function(text, format, run_bytes)
  local words = format.words or marks
  for _ = 1, pick { 1, 1, 1, 2, 3, 6 } do
    local change = format.is_binary and random(8) > 1 and overwrite or pick(changes)
    text = change(text, some_position(text), words)
  end
  return random(10) == 1 and stretch(text, some_position(text), words, run_bytes) or text
end
