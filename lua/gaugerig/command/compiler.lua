-- The host's C compiler: $CC, or cc.

---@return string[] words
return function()
  local words = {}
  for word in (os.getenv "CC" or ""):gmatch "%S+" do table.insert(words, word) end
  return #words > 0 and words or { "cc" }
end
