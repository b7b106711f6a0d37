local Sandbox = require "sandbox"
local expect = require "expect"
local shell = require "gaugerig.shell"

describe("gaugerig init", function()
  local box = Sandbox.for_each_test()

  local function run(status, line)
    return box:exits(status, ("unset MAKEFLAGS; export PATH=\"$PWD/bin\":%s:$PATH; %s"):format(
      shell.quote(Sandbox.command:match "^(.*)/"), line))
  end

  it("starts a project whose scenario passes at once", function()
    expect.contains(box:expect(0, "init"), "wrote  scenarios/first.lua")
    expect.contains(box:expect(0, "run", "scenarios"), "2 passed, 0 failed")
    expect.contains(run(0, "cd firmware-stub && gaugerig run .."), "2 passed, 0 failed")
  end)

  for _, chip in ipairs { "lc709204f", "bq35100" } do
    it(("has a stub for the %s, and says how to run it #long"):format(chip), function()
      local command = box:expect(0, "init", "it's mine", "--chip", chip):match "Run the scenario with: ([^\n]+)"
      expect.contains(box:read "it's mine/board.rig", chip)
      local output = run(0, command)
      expect.contains(output, "2 passed, 0 failed")
      expect.lacks(output, "arning")
    end)
  end

  it("has a scenario and a sweep that catch bugs put into the stub #long", function()
    box:expect(0, "init")
    local main = box:read "firmware-stub/main.c"
    box:write("firmware-stub/main.c", (main:gsub(", voltage_mv%);", ", 3816U);")))
    expect.contains(run(2, "make test"), "FAIL  the firmware > follows the cell's voltage")
    box:write("firmware-stub/main.c", (main:gsub("else if %((gauge_read_voltage%b())%)", "%1;")))
    expect.contains(run(2, "make test"), "FAIL  the firmware > reports nothing while the gauge is silent")
    expect.contains(run(2, "make sweep FLAGS='--repeats 0'"), "FOUND")
  end)

  it("keeps the user's files, and puts its makefile and pipeline beside theirs #long", function()
    local theirs = { "Makefile", ".gitlab-ci.yml", ".gitignore", ".github/workflows/gaugerig.yml" }
    for _, name in ipairs(theirs) do box:write(name, "mine\n") end
    local output = box:expect(0, "init")
    for _, name in ipairs(theirs) do assert.equal("mine\n", box:read(name)) end
    expect.contains(output, "kept   .gitignore")
    expect.contains(output, "include: gaugerig.gitlab-ci.yml")
    expect.contains(box:read "gaugerig.gitlab-ci.yml", "make -f gaugerig.mk sweep")
    expect.contains(run(0, "make -f gaugerig.mk test"), "2 passed")
  end)

  it("changes nothing the second time, and keeps a link that leads nowhere", function()
    box:expect(0, "init")
    box:write("scenarios/first.lua", "-- edited")
    run(0, "echo '# edited' >> Makefile && ln -sf nowhere board.rig")
    expect.lacks(box:expect(0, "init"), "wrote")
    assert.equal("-- edited", box:read "scenarios/first.lua")
    assert.equal("nowhere\n", run(0, "readlink board.rig"))
  end)

  it("refuses an unknown chip, and a directory that it cannot make", function()
    expect.contains(box:expect(2, "init", "--chip", "lc709"), "lc709205f")
    box:write("file", "")
    expect.contains(box:expect(2, "init", "file/project"), "cannot make the directory file/project")
    assert.equal("file\n", run(0, "ls -A"))
  end)

  for _, jobs in ipairs { ".github/workflows/gaugerig.yml", ".gitlab-ci.yml" } do
    it(("writes %s, whose steps split a sweep and publish JUnit #long"):format(jobs), function()
      box:expect(0, "init", "--chip", "bq35100")
      box:write("bin/apt-get", '#!/bin/sh\necho "apt-get $*"\n')
      run(0, ("chmod +x bin/apt-get && %s > jobs.sh"):format(Sandbox.python_line("ci_jobs.py", jobs)))
      expect.contains(run(2, "sh jobs.sh"), "set GAUGERIG_DEB")

      box:write("tools/gaugerig.deb", "")
      local output, counts = run(0, "sh jobs.sh"), {}
      assert.matches("apt%-get install %-y /[^\n]*/tools/gaugerig%.deb\n", output)
      assert.equal(4, select(2, output:gsub("<%?xml", "")))
      for count in output:gmatch "of (%d+) cases reached" do table.insert(counts, tonumber(count)) end
      for index = 1, 3 do expect.contains(output, ("--shard %d/3"):format(index)) end
      assert.equal(3, #counts)
      assert.near(counts[1], counts[3], 1)
    end)
  end
end)
