-- Tells a deliberate message from an accident.
local refusal = {}

local LONGEST_BYTES = 2000

---Lua puts the library's own line before an error that the library did not mean to raise.
function refusal.is_accident(text)
  return text:find "lua/gaugerig/[%w_/]+%.lua:%d+:" or text:find "stack traceback" or text:find "not enough memory"
end

function refusal.check(message)
  assert(type(message) == "string", "the error is not a message")
  assert(not refusal.is_accident(message), "the error is an accident: " .. message:sub(1, LONGEST_BYTES))
  assert(#message <= LONGEST_BYTES, "the message is too long: " .. message:sub(1, LONGEST_BYTES))
end

return refusal
