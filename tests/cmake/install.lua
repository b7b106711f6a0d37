-- Installs the build that is running, and uses it after moving it.
local Sandbox = require "sandbox"
local expect = require "expect"
local gaugerig = require "gaugerig"
local paths = require "gaugerig.paths"
local shell = require "gaugerig.shell"

describe("an install #long", function()
  local box = Sandbox.for_each_test()

  local function run(status, line)
    return box:exits(status, 'unset MAKEFLAGS DESTDIR LUA_PATH; P="$PWD/moved"; PATH="$P/bin:$PATH"; ' .. line)
  end

  local function script(name, ...) return shell.join { Sandbox.checkout .. "/ci/" .. name, ... } end

  local function install()
    run(0, 'DESTDIR="$PWD/stage" ' .. script("install", paths.home, "/opt/first-place")
      .. ' && mv stage/opt/first-place "$P" && rmdir stage/opt stage')
  end

  it("names no place outside itself", function()
    install()
    assert.equal("", run(1, shell.join { "grep", "-rlF", "-e", Sandbox.checkout .. "/", "-e", paths.home .. "/",
      "-e", "first-place", "moved" }))
    assert.equal("", run(0, "find moved -xtype l -o -lname '/*'"))
    local search_paths = run(0, "find moved/lib* -type f -exec readelf -d {} + 2>/dev/null | grep PATH")
    expect.contains(search_paths, "$ORIGIN")
    assert.not_matches("[%[:]/", search_paths)
    expect.contains(run(0, "cat moved/lib/udev/rules.d/60-gaugerig.rules"), "0403")
  end)

  it("runs a new project, the shipped scenarios, a shim, a Linux program and a report", function()
    install()
    expect.contains(run(0, "gaugerig init mine && make -C mine test"), "2 passed, 0 failed")
    expect.contains(run(0, "gaugerig path scripts"), "/moved/share/gaugerig/scripts\n")
    run(0, 'gaugerig run "$(gaugerig path scripts/lc709205f/firmware/crc.lua)" --html report.html')
    run(1, 'gaugerig run "$(gaugerig path scripts/lc709205f/firmware/crc.lua)" '
      .. '--firmware "$(gaugerig path fixtures/lc709205f/crc_ignored.so)"')
    run(0, 'gaugerig cc --hal stm32 -o hal.so "$(gaugerig path examples/hal/stm32/main.c)"')
    assert.equal("0x0002\n", run(0, "gaugerig exec --chip lc709205f -- /usr/sbin/i2cget -y 1 0x0b 0x15 wp"))
    expect.contains(run(2, "gaugerig path scripts/lc709205f/frimware"), 'did you mean "firmware"?')
    expect.contains(run(2, "gaugerig path script"), 'did you mean "scripts"?')
  end)

  it("gives stock Lua and busted the module", function()
    install()
    expect.contains(run(0, 'gaugerig init && export LUA_PATH="$P/share/lua/5.4/?.lua;$P/share/lua/5.4/?/init.lua;;" '
      .. 'LUA_CPATH="$(echo "$P"/lib*)/lua/5.4/?.so;;" && busted --lua=lua5.4 scenarios/first.lua'), "2 successes")
  end)

  it("builds the Check example through pkg-config, and fails it when the driver or the test is wrong", function()
    install()
    run(0, 'cp "$(gaugerig path examples/check)"/* .')
    local build = 'export PKG_CONFIG_PATH="$(echo "$P"/lib*)/pkgconfig"; '
      .. 'eval "cc -Wall -Wextra -Werror gauge_test.c gauge.c $(pkg-config --cflags --libs gaugerig check)" && ./a.out'
    expect.contains(run(0, build), "100%: Checks: 4")
    expect.lacks(run(0, "ldd a.out"), "lua")

    box:write("gauge.c", (box:read "gauge.c":gsub("reply, sizeof reply%)", "reply, 2)")
      :gsub(" || crc_add[^\n]*", ") continue;"):gsub("const uint8_t crc_before_reply[^\n]*", "")))
    expect.contains(run(1, build), "lc709205f.crc_not_read at")
    box:write("gauge_test.c", (box:read "gauge_test.c":gsub("gr_test_end%(rig%);", "")))
    expect.contains(run(1, build), "did not reach gr_test_end")
  end)

  it("is found by CMake, for the Check example and for firmware", function()
    install()
    run(0, 'cp "$(gaugerig path examples/check)"/* "$(gaugerig path examples/own-driver/main.c)" .')
    box:write("CMakeLists.txt", box:read "CMakeLists.txt" .. "gaugerig_add_firmware(my SOURCES main.c)\n")
    run(0, 'cmake -B out -DCMAKE_PREFIX_PATH="$P" && cmake --build out')
    expect.contains(run(0, "out/gauge_test"), "100%: Checks: 4")
    assert.matches("GAUGERIG_EXECUTABLE:FILEPATH=[^\n]*/moved/", box:read "out/CMakeCache.txt")
    run(0, 'cd out && gaugerig run "$(gaugerig path examples/own-driver/scenario.lua)"')
  end)

  it("has a man page with every flag, and completion", function()
    install()
    local groff = "groff -man -ww -Tascii -P-cbou moved/share/man/man1/gaugerig.1"
    assert.equal("", run(0, groff .. " -z"))
    local page = run(0, groff)
    for command in run(0, "gaugerig --help"):match "Commands:(.*)":gmatch "\n   (%l+) " do
      local section = assert(page:match("\n   gaugerig " .. command .. "\n(.-)\n ? ? ?%S"), command)
      for flag in run(0, "gaugerig " .. command .. " --help"):gmatch "\n +(%-%-%l[%l-]+)" do
        if flag ~= "--help" then expect.contains(section, flag) end
      end
    end

    box:write("complete", [[
      . moved/share/bash-completion/completions/gaugerig
      COMP_WORDS=(gaugerig "$@") COMP_CWORD=$#
      _gaugerig; echo "${COMPREPLY[*]}"
    ]])
    assert.equal("check\n", run(0, "bash complete ch"))
    assert.equal("--shard\n", run(0, "bash complete check --sh"))
    assert.equal("zephyr\n", run(0, "bash complete cc --hal z"))
  end)

  it("is removed whole, and takes nothing else with it", function()
    install()
    box:write("moved/bin/other", "")
    box:write("moved/share/gaugerig/scripts/mine.lua", "")
    local uninstall = shell.join { "make", "-C", Sandbox.checkout, "uninstall" } .. ' PREFIX="$P"'
    run(0, uninstall)
    assert.equal("bin/other\nshare/gaugerig/scripts/mine.lua\n", run(0, "find moved ! -type d -printf '%P\\n' | sort"))
    assert.equal("moved/share/gaugerig\n", run(0, "find moved -iname 'gaugerig*'"))
    expect.contains(run(2, uninstall), "is not installed in")
  end)

  it("comes as a .deb that names what it needs", function()
    run(0, script("package", paths.home, ".") .. " && dpkg-deb --extract gaugerig_*.deb root && mv root/usr moved")
    assert.equal(gaugerig.version .. "\n", run(0, "dpkg-deb --field gaugerig_*.deb Version"))
    local depends = run(0, "dpkg-deb --field gaugerig_*.deb Depends")
    for _, name in ipairs {
      "liblua5.4-0", "libdw1", "libftdi1-2", "libsimavr", "lua-argparse", "lua-cjson", "lua-luassert", "gcc",
    } do
      expect.contains(depends, name)
    end
    expect.contains(run(0, "dpkg-deb --field gaugerig_*.deb Recommends"), "libjs-dygraphs")
    assert.matches("gaugerig%-avr.*GPL.*Permission is hereby granted", box:read "moved/share/doc/gaugerig/copyright")
    expect.contains(run(0, "gaugerig init mine && make -C mine test"), "2 passed, 0 failed")
  end)
end)
