local script_json = require "gaugerig.report.html.script_json"

describe("the data of an HTML report", function()
  local encode = script_json.encode

  it("has its keys in order, and empty tables as lists", function()
    assert.equal('{"a":[],"b":[{"c":true,"d":false}],"e":[1,2.5],"f":["g"]}',
      encode { f = { "g" }, e = { 1, 2.5 }, b = { script_json.freeze { d = false, c = true } }, a = {} })
  end)

  it("cannot end its script element, and is valid UTF-8", function()
    assert.equal([[{"\u003c":"\u003c\/script>\u003c!--\"\\xFF\\x00é\n"}]], encode { ["<"] = '</script><!--"\255\0é\n' })
  end)

  it("has null for a number that is not finite", function()
    assert.equal('{"a":null,"b":null,"c":[null,null,1]}', encode { a = 0 / 0, b = -1 / 0, c = { 0 / 0, 1 / 0, 1 } })
  end)

  it("keeps the nanoseconds of a time that is days long", function()
    assert.equal('{"time_s":864000.123456789}', encode { time_s = 864000.123456789 })
  end)
end)
