-- A limit on the size of files stands in for a full disk while its signal is ignored, and otherwise for a kill that
-- comes in the middle of a write.
local Sandbox = require "sandbox"
local expect = require "expect"
local files = require "gaugerig.files"
local gaugerig = require "gaugerig"
local shell = require "gaugerig.shell"

local LIMIT_BLOCKS = 1 -- of 512 bytes
local KILLED_BY_LIMIT = 128 + 25
local OLD = "gaugerig-profile 1\n"

local function scenario(body)
  return ('local gaugerig = require "gaugerig"\nit("%s", function() %s end)'):format(("long "):rep(40), body)
end

describe("a write that fails or is killed", function()
  local box = Sandbox.for_each_test()

  local function limited(prelude, words, input)
    return box:shell(("%s; ulimit -c 0; ulimit -f %d; %s | %s"):format(prelude, LIMIT_BLOCKS,
      shell.join { "printf", input or "" }, Sandbox.command_line(table.unpack(words))))
  end

  local function expect_kept(words, failed_status, input)
    local old, listing = box:read "out/kept", select(2, box:shell "ls -A out")
    local status, output = limited("trap '' XFSZ", words, input)
    assert.equal(failed_status, status, output)
    assert(output:find "cannot %a+ [^\n]*: File too large", output)
    assert.equal(KILLED_BY_LIMIT, (limited(":", words, input)))
    assert.equal(old, box:read "out/kept")
    assert.equal(listing, select(2, box:shell "ls -A out"))
  end

  before_each(function() box:write("out/kept", OLD) end)

  it("keeps a profile", function()
    box:write("log.csv", Sandbox.sample "pulse_test.csv")
    expect_kept({ "profile", "log.csv", "-o", "out/kept" }, 2)
  end)

  for _, flag in ipairs { "--junit", "--html", "--log", "--vcd" } do
    it("keeps the file of " .. flag, function()
      box:write("test.lua", scenario "" .. scenario "")
      box:shell "ln -s out/kept link.html"
      expect_kept({ "run", "test.lua", "--no-fork", flag, "link.html" }, 2)
    end)
  end

  it("keeps a flash image", function()
    box:write("test.lua",
      scenario 'gaugerig.load(gaugerig.fixture "chips/bq35100.rig").parts.gauge.flash:save "out/kept"')
    expect_kept({ "run", "test.lua", "--no-fork" }, 1)
  end)

  it("keeps a session that the console saved", function()
    local words = { "console", "--chip", "lc709205f" }
    box:shell("rm out/kept; echo save out/kept | " .. Sandbox.command_line(table.unpack(words)))
    expect_kept(words, 0, ("cell:set { load_ma = 1 }\n"):rep(30) .. "save out/kept\n")
  end)

  it("is reported for a device too", function()
    box:write("table.csv", Sandbox.sample "um_b_134_table_1.csv")
    expect.contains(box:expect(2, "profile", "table.csv", "-o", "/dev/full"), "cannot write /dev/full: No space left")
  end)

  it("cannot be seen while it lasts", function()
    assert(files.write(box:path "out/kept", function(file)
      assert(file:write "new"):flush()
      assert.equal(OLD, box:read "out/kept")
      return true
    end))
    assert.equal("new", box:read "out/kept")
  end)
end)

describe("a file that is replaced", function()
  local box = Sandbox.for_each_test()

  it("keeps its permissions, and the links that lead to it", function()
    box:shell "echo old >real; chmod 640 real; ln -s real link"
    gaugerig.write_file(box:path "link", "new")
    assert.equal("new", box:read "real")
    assert.equal("640 regular file\n777 symbolic link\n", select(2, box:shell "stat -c '%a %F' real link"))
  end)

  it("may have a name of the greatest length", function()
    gaugerig.write_file(box:path(("n"):rep(255)), "new")
    assert.equal("new", box:read(("n"):rep(255)))
  end)
end)

describe("a file that must be read or written", function()
  local box = Sandbox.for_each_test()

  it("raises the cause, with the path and the caller's line", function()
    local path = box:path "none/a"
    expect.error(("cannot write %s: No such file"):format(path), files.write_or_raise, path, "")
    expect.error("cannot write /dev/full: No space left", files.write_or_raise, "/dev/full", "text")
    expect.error('"" is not the path of a file', files.write_or_raise, "", "")
    expect.error(path .. ": No such file", files.read_or_raise, path)
    expect.error("larger than the limit of 1 MiB", files.read_or_raise, "/dev/zero", 1 << 20)
    assert.matches("^[^:]*files%.lua:%d+: cannot write", select(2, pcall(files.write_or_raise, path, "")))
  end)
end)

describe("a directory", function()
  local box = Sandbox.for_each_test()

  it("is made with its parents, whatever their names hold", function()
    assert.is_true(files.make_directory(box:path "-p/it's $HOME//b/../c/"))
    assert.equal("-p\n-p/it's $HOME\n-p/it's $HOME/b\n-p/it's $HOME/c\n",
      box:succeed "find . -mindepth 1 -type d -printf '%P\\n' | LC_ALL=C sort")
  end)

  it("may be there already, or behind a link", function()
    box:write("real/kept", "old")
    box:succeed "ln -s real link"
    assert.is_true(files.make_directory(box:path "real"))
    assert.is_true(files.make_directory(box:path "link"))
    assert.is_true(files.make_directory(box:path "link/new"))
    assert.equal("kept\nnew\n", box:succeed "ls real")
  end)

  it("has the permissions that the umask leaves", function()
    box:write("a.lua", 'it("makes", function() require("gaugerig.files").make_directory "a/b" end)')
    box:succeed("umask 027; " .. Sandbox.command_line("run", "a.lua"))
    assert.equal("750\n750\n", box:succeed "stat -c %a a a/b")
  end)

  it("is not made over or under a file or a dead link, nor from what is no path", function()
    box:succeed "touch file; ln -s nowhere link"
    for _, name in ipairs { "file", "file/a", "link", "link/a", "a\0b", ("n"):rep(256), ("a/"):rep(3000) } do
      assert.is_false(files.make_directory(box:path(name)))
    end
    assert.is_false(files.make_directory "")
    assert.equal("file\nlink\n", box:succeed "ls -A")
  end)
end)
