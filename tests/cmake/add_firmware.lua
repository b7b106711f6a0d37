local Sandbox = require "sandbox"
local expect = require "expect"
local gaugerig = require "gaugerig"
local shell = require "gaugerig.shell"

describe("gaugerig_add_firmware", function()
  local box = Sandbox.for_each_test()

  it("builds firmware with a shim in a user's CMake project", function()
    box:write("inc/greeting.h", "#define GREETING WORD")
    box:write("a.ino", '#include "greeting.h"\nvoid setup() { Serial.println(GREETING); }\nvoid loop() {}\n')
    box:write("CMakeLists.txt", ([[
      cmake_minimum_required(VERSION 3.18)
      project(mine NONE)
      include("%s/cmake/Gaugerig.cmake")
      gaugerig_add_firmware(mine HAL arduino SOURCES a.ino INCLUDE_DIRECTORIES inc DEFINITIONS WORD=42)
    ]]):format(Sandbox.checkout))
    box:succeed(shell.join { "cmake", "-B", "out", "-DGAUGERIG_EXECUTABLE=" .. Sandbox.command }
      .. " && cmake --build out")
    expect.contains(gaugerig.new():firmware(box:path "out/mine.so"):wait_for(".+", "1s"), "42")
  end)
end)
