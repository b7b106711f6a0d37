-- Line charts as SVG: panels one above the other, on one time axis.

---@class Series
---@field name string
---@field values number[]

---@class Panel
---@field label string
---@field series Series[]

local WIDTH, LEFT, RIGHT, TOP, PANEL_HEIGHT, GAP = 760, 64, 24, 58, 170, 44
local MOST_POINTS = 800
local colours = { "#0b63b6", "#c8500a" }

---@param text string
---@return string
local function escape(text)
  return (text:gsub("[&<>%c]", function(c) return ({ ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;" })[c] or " " end))
end

---Round ends, and a step of 1, 2 or 5 between marks.
---@param lists number[][]
---@return { low: number, high: number, step: number }
local function axis_for(lists)
  local low, high = math.huge, -math.huge
  for _, values in ipairs(lists) do
    for _, value in ipairs(values) do low, high = math.min(low, value), math.max(high, value) end
  end
  local rough = math.max(high - low, 1e-3) / 7
  local power = 10 ^ math.floor(math.log(rough, 10))
  local step = power * (rough <= power and 1 or rough <= 2 * power and 2 or rough <= 5 * power and 5 or 10)
  low = step * math.floor(low / step + 1e-3)
  return { low = low, high = math.max(step * math.ceil(high / step - 1e-3), low + step), step = step }
end

---@param title string
---@param time_h number[]
---@param panels Panel[]
---@return string svg
return function(title, time_h, panels)
  local parts, height, time = {}, TOP + #panels * (PANEL_HEIGHT + GAP), axis_for { time_h }
  local function add(format, ...) table.insert(parts, format:format(...)) end
  local function text(x, y, anchor, words, colour)
    add('<text x="%.0f" y="%.0f" text-anchor="%s" fill="%s">%s</text>', x, y, anchor, colour or "#222", escape(words))
  end
  local function x_of(hours) return LEFT + (WIDTH - LEFT - RIGHT) * (hours - time.low) / (time.high - time.low) end

  add('<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="13">', WIDTH,
    height)
  add('<rect width="%d" height="%d" fill="#fff"/>', WIDTH, height)
  add('<text x="%d" y="24" font-size="15" font-weight="bold" fill="#222">%s</text>', LEFT, escape(title))
  for number, panel in ipairs(panels) do
    local top, lists = TOP + (number - 1) * (PANEL_HEIGHT + GAP), {}
    for index, series in ipairs(panel.series) do lists[index] = series.values end
    local axis = axis_for(lists)
    local function y_of(value) return top + PANEL_HEIGHT * (axis.high - value) / (axis.high - axis.low) end

    text(LEFT, top - 8, "start", panel.label)
    for value = axis.low, axis.high + axis.step / 2, axis.step do
      add('<path d="M%d %.1fH%d" stroke="#ddd"/>', LEFT, y_of(value), WIDTH - RIGHT)
      text(LEFT - 8, y_of(value) + 4, "end", ("%g"):format(math.abs(value) < axis.step / 2 and 0 or value))
    end
    for hours = time.low, time.high + time.step / 2, time.step do
      add('<path d="M%.1f %dv%d" stroke="#ddd"/>', x_of(hours), top, PANEL_HEIGHT)
      if number == #panels then text(x_of(hours), top + PANEL_HEIGHT + 18, "middle", ("%g h"):format(hours)) end
    end
    for index, series in ipairs(panel.series) do
      local points = {}
      for row = #time_h, 1, -math.ceil(#time_h / MOST_POINTS) do
        table.insert(points, ("%.1f,%.1f"):format(x_of(time_h[row]), y_of(series.values[row])))
      end
      add('<polyline fill="none" stroke="%s" stroke-width="1.8" points="%s"/>', colours[index],
        table.concat(points, " "))
      text(WIDTH - RIGHT - 90 * (#panel.series - index), top - 8, "end", series.name, colours[index])
    end
  end
  return table.concat(parts, "\n") .. "\n</svg>\n"
end
