local Sandbox = require "sandbox"
local catalogue = require "gaugerig.catalogue"
local core = require "gaugerig.core"
local expect = require "expect"
local files = require "gaugerig.files"
local fill_tables = require "reference_tables"
local manual = require "manual_pages"

local pages, read = manual.pages, manual.read

describe("the manual", function()
  it("has tables that match the chips", function()
    for _, page in ipairs(pages) do
      local filled = fill_tables(read(page))
      if os.getenv "GAUGERIG_UPDATE_DOCS" then assert(files.write(Sandbox.checkout .. "/" .. page, filled)) end
      assert(filled == read(page), page .. " is out of date; run `make docs`")
    end
  end)

  it("has links that lead somewhere", function()
    for _, page in ipairs(pages) do
      for target, anchor in read(page):gmatch "%]%(([^:)#]*)#?([^:)]*)%)" do
        local path = target == "" and page or files.directory_of(page) .. "/" .. target
        assert(core.file_kind(Sandbox.checkout .. "/" .. path), ("%s links to %s"):format(page, target))
        assert(anchor == "" or manual.anchors(path)[anchor], ("%s links to %s#%s"):format(page, target, anchor))
      end
    end
  end)

  it("is held to the whole of the output that it shows", function()
    assert.is_true(manual.shows({ "one", "...", "took ... s" }, "one\ntwo\nthree\ntook 0.4 s\n"))
    assert.is_true(manual.shows({}, ""))
    assert.is_false(manual.shows({ "one", "three" }, "one\ntwo\nthree\n"))
    assert.is_false(manual.shows({ "one" }, "one\ntwo\n"))
    assert.is_false(manual.shows({ "...", "1 passed" }, "11 passed\n"))
    assert.is_false(manual.shows({}, "a warning\n"))
  end)

  it("has a generated table for all that each chip describes", function()
    local found = {}
    for _, page in ipairs(pages) do
      for kind, owners in read(page):gmatch "<!%-%- (%a+) of ([%w_ ]+) %-%->\n" do
        for owner in owners:gmatch "%S+" do found[kind .. " of " .. owner] = true end
      end
    end
    local owners = { cell = catalogue.cell, port = catalogue.port }
    for _, chip in ipairs(catalogue.chips) do owners[chip.name] = chip end
    for name, owner in pairs(owners) do
      for _, kind in ipairs { "registers", "options", "rules", "flash" } do
        local region = kind .. " of " .. name
        assert(found[region] or not next(owner[kind] or {}), ("no page has <!-- %s -->"):format(region))
      end
    end
  end)

  it("has Lua that compiles, and listings that match their files", function()
    for _, page in ipairs(pages) do
      for _, block in ipairs(manual.blocks(page)) do
        if block.language == "lua" then assert(load(block.text, "=" .. block.location)) end
        if block.listing then assert.equal(read(block.listing), block.text, block.location) end
      end
    end
  end)

  it("shows the example as it is", function()
    expect.contains(read "README.md", read "examples/own-driver/scenario.lua")
  end)
end)
