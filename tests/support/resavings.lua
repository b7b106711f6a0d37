-- Ways in which editors save any text file.
local function utf16(text, unit_format)
  return (("\u{FEFF}" .. text):gsub(utf8.charpattern,
    function(c) return string.pack(unit_format, utf8.codepoint(c)) end))
end

return {
  function(text) return text end,
  function(text) return "\u{FEFF}" .. text:gsub("\n", "\r\n") end,
  function(text) return (text:gsub("\n", "\r")) end,
  function(text) return (text:gsub("\n", " \n\n"):sub(1, -4)) end,
  function(text) return utf16(text, "<I2") end,
  function(text) return utf16(text, ">I2") end,
  function(text) return (text:gsub("°", "\xB0"):gsub("µ", "\xB5")) end,
}
