local Bench = require "bench"

local function sealed(...)
  local bench = Bench.on(...)
  bench:control(Bench.SEAL, "10s")
  return bench
end

local function unseal(bench, register)
  bench:send((register or "00") .. "14 04")
  bench:send((register or "00") .. "72 36")
end

describe("bq35100 security", function()
  it("goes through its three modes with the status words of real parts", function()
    local bench = Bench.on()
    unseal(bench)
    assert.equal(0x2080, bench:status())
    bench:send "00 20 00"
    assert.equal(0x6080, bench:status())
    bench.rig:run "10s"
    unseal(bench)
    assert.equal(0x4080, bench:status())
    bench.rig:run "10s"
    bench:send "00 FF FF"
    bench:send "00 FF FF"
    assert.equal(0x2080, bench:status())
    assert.same({}, bench:broken_rules())
  end)

  it("comes back sealed after a power cycle, once it has been sealed", function()
    local bench = sealed()
    unseal(bench, "3E")
    assert.equal(0x4080, bench:status())
    bench:power_cycle()
    assert.equal(0x6080, bench:status())
  end)

  it("ignores a second change soon after the first", function()
    local bench = Bench.on()
    bench:control(Bench.SEAL, "3.9s")
    unseal(bench)
    assert.equal(0x6080, bench:status())
    assert.same({ "mode_change_too_soon" }, bench:broken_rules())
  end)

  it("wants the key words next to each other, in time, and low byte first", function()
    for _, between in ipairs { function(bench) bench:control(0) end, function(bench) bench.rig:run "5s" end } do
      local bench = sealed()
      bench:control(0x0414)
      between(bench)
      bench:control(0x3672)
      bench:send "00 04 14"
      bench:send "00 36 72"
      assert.equal(0x6080, bench:status())
    end
  end)

  it("uses the keys in flash", function()
    local bench = sealed({}, { unseal_step_1 = 0xBEEF, unseal_step_2 = 0xCAFE })
    unseal(bench)
    assert.equal(0x6080, bench:status())
    bench:control(0xBEEF)
    bench:control(0xCAFE)
    assert.equal(0x4080, bench:status())
  end)

  it("while sealed, lets flash be read but for the keys, and not written", function()
    local bench = sealed()
    assert.equal("00 00 0B A6", bench:read_flash(0x41D2, 4))
    bench:write_flash(0x4036, "01")
    assert.equal("00", bench:read_flash(0x4036, 1))
    assert.same({ "write_while_sealed" }, bench:broken_rules())
  end)

  it("while unsealed, shows the keys and changes everything but them", function()
    local bench = sealed()
    unseal(bench)
    bench:write_flash(0x41D3, "00")
    bench:write_flash(0x41D4, "0C")
    assert.equal("FF FF 0C", bench:read_flash(0x41D2, 3))
    assert.same({ "write_while_sealed" }, bench:broken_rules())
  end)

  it("while sealed, gauges but does not reset or calibrate", function()
    local bench = sealed()
    for _, code in ipairs { Bench.START, 0x002D, 0x002E, 0x0041, 0x0080, 0x0081 } do bench:control(code) end
    assert.equal(0x6081, bench:status())
    assert.equal(5, #bench:broken_rules())
  end)
end)

describe("bq35100 authentication", function()
  local function challenge(bench, hex, checksum, wait)
    bench:send "3E 00 00"
    bench:send("40" .. hex)
    bench:send("60" .. checksum .. "18")
    bench.rig:run(wait or "250ms")
    return (bench:fetch(0x40, 20):gsub(" ", ""))
  end

  it("gives the known digest for the default key and twenty zeros", function()
    assert.equal("2FA27CEB5B616484620FE32217C29B0A8E3CF3F0", challenge(Bench.on(), ("00"):rep(20), "FF"))
  end)

  -- These two digests are from Python's hashlib.
  it("uses the key in flash", function()
    assert.equal("1DD7C83541E26B3566E5D918543148486A0CB21F",
      challenge(Bench.on({}, { authen_key_0_lsb = 0 }), ("00"):rep(20), "FF"))
  end)

  it("can take and give the bytes reversed", function()
    local bench = Bench.on({}, {}, { auth_byte_order = "reversed" })
    assert.equal("7E7A66A7459740CD7178935E6E56C8D522FCB861", challenge(bench, "01" .. ("00"):rep(19), "FE"))
  end)

  it("still holds the challenge when it is read too soon", function()
    local bench = Bench.on()
    assert.equal(("00"):rep(20), challenge(bench, ("00"):rep(20), "FF", "10ms"))
    assert.same({ "result_not_ready" }, bench:broken_rules())
  end)
end)
