-- The methods of each kind of object that the prompt can reach.
return {
  rig = require "gaugerig.rig",
  cell = require "gaugerig.cell",
  chip = require "gaugerig.chip",
  fault = require "gaugerig.fault",
  flash = require "gaugerig.flash",
  fw = require "gaugerig.firmware",
  i2c = require "gaugerig.i2c",
  mmio = require "gaugerig.mmio",
  pin = require "gaugerig.pin",
}
