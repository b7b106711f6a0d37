-- Linear least squares by the normal equations, for a few dozen unknowns.

---@class gaugerig.LeastSquares
---@field _rows number[][] each ends in its right-hand side
local LeastSquares = {}
LeastSquares.__index = LeastSquares

---@param count integer of unknowns
---@return gaugerig.LeastSquares
function LeastSquares.new(count)
  local rows = {}
  for row = 1, count do
    rows[row] = {}
    for column = 1, count + 1 do rows[row][column] = 0.0 end
  end
  return setmetatable({ _rows = rows }, LeastSquares)
end

---Asks that the sum of each factor times its unknown be the target.
---@param factors table<integer, number>
---@param target number
---@param weight number
function LeastSquares:add(factors, target, weight)
  local last = #self._rows + 1
  for unknown, factor in pairs(factors) do
    local row = self._rows[unknown]
    for other, other_factor in pairs(factors) do row[other] = row[other] + weight * factor * other_factor end
    row[last] = row[last] + weight * factor * target
  end
end

---The matrix is positive definite, so elimination needs no pivoting.
---@return number[]
function LeastSquares:solve()
  local count, rows, solution = #self._rows, {}, {}
  for index, row in ipairs(self._rows) do rows[index] = table.move(row, 1, count + 1, 1, {}) end
  for pivot = 1, count do
    for row = pivot + 1, count do
      local ratio = rows[row][pivot] / rows[pivot][pivot]
      for column = pivot, count + 1 do rows[row][column] = rows[row][column] - ratio * rows[pivot][column] end
    end
  end
  for row = count, 1, -1 do
    local rest = rows[row][count + 1]
    for column = row + 1, count do rest = rest - rows[row][column] * solution[column] end
    solution[row] = rest / rows[row][row]
  end
  return solution
end

return LeastSquares
