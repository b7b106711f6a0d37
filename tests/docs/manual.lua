local Sandbox = require "sandbox"
local core = require "gaugerig.core"
local expect = require "expect"
local files = require "gaugerig.files"
local fill_tables = require "reference_tables"

local pages = { "README.md" }
for _, directory in ipairs { "docs/", "docs/hal/" } do
  for _, entry in ipairs(core.list_directory(Sandbox.checkout .. "/" .. directory)) do
    if entry:find "%.md$" then table.insert(pages, directory .. entry) end
  end
end
table.sort(pages)

local function read(name) return assert(files.read(Sandbox.checkout .. "/" .. name)) end

describe("the manual", function()
  local box = Sandbox.for_each_test()

  it("has tables that match the chips", function()
    for _, page in ipairs(pages) do
      local filled = fill_tables(read(page))
      if os.getenv "GAUGERIG_UPDATE_DOCS" then assert(files.write(Sandbox.checkout .. "/" .. page, filled)) end
      assert(filled == read(page), page .. " is out of date; run `make docs`")
    end
  end)

  it("has links that lead somewhere", function()
    for _, page in ipairs(pages) do
      for target in read(page):gmatch "%]%(([^:)#]+)[#)]" do
        local path = files.directory_of(Sandbox.checkout .. "/" .. page) .. "/" .. target
        assert(core.file_kind(path), ("%s links to %s"):format(page, target))
      end
    end
  end)

  it("has whole scenarios that pass", function()
    box:expect(0, "cc", "-o", "my.so", Sandbox.checkout .. "/examples/own-driver/main.c")
    for _, page in ipairs(pages) do
      for position, source in read(page):gmatch '```lua\n()(local gaugerig = require.-)```' do
        box:write(("%s.%d.lua"):format(page, position), source)
      end
    end
    box:expect(0, "run", ".")
  end)

  it("shows the example as it is", function()
    expect.contains(read "README.md", read "examples/own-driver/scenario.lua")
  end)
end)
