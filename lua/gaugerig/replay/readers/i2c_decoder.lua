-- Turns the levels of SCL and SDA into STARTs, bytes and STOPs.

---@param recording gaugerig.Recording
---@return fun(scl: integer|false?, sda: integer|false?, time_s: number, line: integer) decode for each instant in turn
return function(recording)
  local old_scl, old_sda, start_s, first_edge_s, first_line
  local is_started, bits, bit_count = false, 0, 0

  local function take_bit(sda, time_s, line)
    if bit_count == 0 then first_edge_s, first_line = time_s, line end
    bits, bit_count = bits << 1 | sda, bit_count + 1
    if bit_count < 9 then return end
    local byte, ack, bit_s = bits >> 1, sda == 0, (time_s - first_edge_s) / 8
    if start_s then
      recording:address(byte >> 1, byte & 1 == 1, ack, start_s, first_line)
    else
      recording:byte(byte, ack, first_edge_s - bit_s / 2, first_line)
    end
    -- A stretch only slows a byte, so the fastest shows the controller's speed.
    recording.open.speed_hz = math.max(recording.open.speed_hz or 0, 1 / bit_s)
    bits, bit_count, start_s = 0, 0, nil
  end

  local function take_condition(is_start, time_s)
    -- A STOP or repeated START needs one clock of its own. More are part of a byte that broke off.
    local is_cut = bit_count > 1
    if is_cut or not is_start then recording:stop(time_s, is_cut) end
    is_started, start_s, bits, bit_count = is_start, time_s, 0, 0
  end

  return function(scl, sda, time_s, line)
    if not scl or not sda then
      recording:stop(time_s, true)
      is_started = false
    elseif scl == 1 and old_scl == 0 then
      if is_started then take_bit(sda, time_s, line) end
    elseif scl == 1 and old_scl == 1 and old_sda and sda ~= old_sda then
      take_condition(sda == 0, time_s)
    end
    old_scl, old_sda = scl, sda
  end
end
