local Sandbox = require "sandbox"
local asan = require "gaugerig.command.asan"

describe("AddressSanitizer", function()
  local box = Sandbox.for_each_test()

  it("is needed by a host build that was made with it, and by no other file", function()
    local source = "int main(void) { return 0; }"
    assert.is_false(asan.is_needed_by(box:firmware(source)))
    assert.is_true(asan.is_needed_by(box:firmware(source, "-fsanitize=address")))
    box:write("program.c", source)
    box:succeed "cc -fsanitize=address -o program program.c"
    assert.is_false(asan.is_needed_by(box:path "program"))
    assert.is_false(asan.is_needed_by(box:write("notes.txt", "__asan_init")))
    assert.is_false(asan.is_needed_by(box:path "missing.so"))
  end)
end)
