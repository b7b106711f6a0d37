-- With stand-ins for apt-get and sudo, on a PATH that has nothing else.
local Sandbox = require "sandbox"
local expect = require "expect"
local shell = require "gaugerig.shell"

describe("ci/install-packages", function()
  local box = Sandbox.for_each_test()

  local function install(tools)
    for _, tool in ipairs(tools) do
      box:write("bin/" .. tool, tool == "sudo" and '#!/bin/sh\nexec "$@"\n' or '#!/bin/sh\necho "apt-get $*"\n')
    end
    return box:shell('mkdir -p bin; chmod -R +x bin; ln -s "$(command -v env)" "$(command -v bash)" bin; PATH=$PWD/bin '
      .. shell.join { Sandbox.checkout .. "/ci/install-packages", "lint" })
  end

  it("says what it will install before it does", function()
    local status, output = install { "apt-get", "sudo", "git", "clang-format", "clang-tidy" }
    assert.equal(0, status)
    assert.matches("^Installing missing packages with [sudo ]*apt%-get: lua%-check shellcheck\n", output)
    assert.matches("\napt%-get install .* lua%-check shellcheck\n$", output)
  end)

  it("lists the packages on a system without apt-get", function()
    local status, output = install { "git", "clang-format", "clang-tidy", "luacheck" }
    assert.equal(2, status)
    expect.contains(output, "missing (Debian's names): shellcheck\n")
  end)

  it("does nothing when nothing is missing", function()
    assert.same({ 0, "" }, { install { "apt-get", "git", "clang-format", "clang-tidy", "luacheck", "shellcheck" } })
  end)
end)
