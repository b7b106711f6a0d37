local curves = require "gaugerig.check.outputs.curves"

---The outputs at x = 1, 2, 3 and so on.
local function samples(...)
  local list = {}
  for x, y in ipairs { ... } do list[x] = { x = x, y = y } end
  return list
end

describe("a curve of check", function()
  it("is cut to a range that includes both ends", function()
    assert.same({ { x = 2, y = 20 }, { x = 3, y = 30 } }, curves.within(samples(10, 20, 30, 40), 2, 3))
    assert.same({}, curves.within(samples(10, 20), 3, 9))
  end)

  it("has a count of levels, a lowest and a highest", function()
    assert.same({ 3, -2, 7 }, { curves.spread(samples(5, -2, 5, 7)) })
    assert.equal(0, (curves.spread {}))
  end)

  it("loses every sample of a clamp, at either end", function()
    assert.same({ { x = 3, y = 4 }, { x = 4, y = 6 } }, curves.without_clamps(samples(0, 0, 4, 6, 9, 9, 9)))
    assert.same(samples(1, 2, 2, 3), curves.without_clamps(samples(1, 2, 2, 3)))
    assert.same({}, curves.without_clamps(samples(5, 5, 5)))
  end)

  it("has a typical line that one wild sample does not move", function()
    assert.same({ slope = 2, offset = 1 }, curves.typical_line(samples(3, 5, 700, 9, 11)))
    assert.same({ slope = -10, offset = 50 }, curves.typical_line(samples(40, 30, 20)))
    assert.is_nil(curves.typical_line(samples(4, 4, 4)))
    assert.is_nil(curves.typical_line(samples(4)))
  end)

  it("is a line if it has four levels, and all but its clamps lie on one", function()
    assert.same({ slope = 10, offset = -20 }, curves.line(samples(0, 0, 10, 20, 30, 40, 45, 45), 1))
    assert.is_nil(curves.line(samples(10, 20, 30), 1))
    assert.is_nil(curves.line(samples(1, 4, 9, 16, 25, 36), 1))
    assert.is_nil(curves.line(samples(10, 20, 30, 40, math.huge), 1))
  end)

  it("may leave its line by its resolution and a hundredth of its span", function()
    assert.same({ slope = 100, offset = 0 }, curves.line(samples(100, 200, 305, 400, 500), 1))
    assert.is_nil(curves.line(samples(100, 200, 306, 400, 500), 1))
  end)

  it("is mostly a line if it has eight levels, and seven samples in ten lie on one", function()
    assert.is_true(curves.is_mostly_line(samples(10, 20, 99, 40, 50, -7, 70, 80, 3, 100), 1))
    assert.is_false(curves.is_mostly_line(samples(10, 20, 99, 40, 50, -7, 70, 500, 3, 100), 1))
    assert.is_false(curves.is_mostly_line(samples(1, 2, 3, 4, 5, 6, 7), 1))
  end)

  it("reverses at the first step against the way of most steps, if that is larger than the slack", function()
    assert.same({ { x = 4, y = 25 }, { x = 3, y = 30 } }, { curves.first_reversal(samples(10, 20, 30, 25, 40), 4) })
    assert.same({ x = 3, y = 90 }, (curves.first_reversal(samples(50, 40, 90, 20, 10), 0)))
    assert.is_nil(curves.first_reversal(samples(10, 20, 30, 25, 40), 5))
  end)

  it("bounds its output by the samples on both sides of a range, and not beyond its ends", function()
    local steps = samples(10, 20, 30, 40, 50)
    assert.same({ 20, 40 }, { curves.bounds(steps, 2.5, 3.5) })
    assert.same({ 30, 30 }, { curves.bounds(steps, 3, 3) })
    assert.is_nil(curves.bounds(steps, 0.5, 2))
    assert.is_nil(curves.bounds(steps, 4, 5.5))
  end)
end)
