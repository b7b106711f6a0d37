local assert = require "luassert"

local expect = {}

function expect.contains(text, fragment)
  assert(text:find(fragment, 1, true), ('expected "%s" in:\n%s'):format(fragment, text))
end

function expect.lacks(text, fragment)
  assert(not text:find(fragment, 1, true), ('did not expect "%s" in:\n%s'):format(fragment, text))
end

---Calls the function with the arguments, and expects an error that contains the fragment.
function expect.error(fragment, action, ...)
  local ok, message = pcall(action, ...)
  assert(not ok, ('expected an error with "%s"'):format(fragment))
  expect.contains(message, fragment)
end

return expect
