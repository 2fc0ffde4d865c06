- cause: >-
    The circular's amounts are $1 to $3 from the product of its own printed figures, in both directions, as they would
    be if each territory were rounded and then added. Amounts by territory and year are not printed. No ratio is
    affected.
  count: 66
  largest_error: 3
  figures: [
    trucks.other_than_collision.loss_cost.trended.2016, trucks.collision.loss_cost.trended.2016,
    trucks.physical_damage.aggregate_loss_cost, trucks.aggregate_loss_cost, statewide.aggregate_loss_cost,
    statewide.physical_damage.aggregate_loss_cost, trucks.liability.losses.2012, trucks.liability.losses.2013,
    trucks.liability.losses.2014, trucks.liability.losses.2015, trucks.liability.losses.2016,
    trucks.property_damage.losses.developed.2012, trucks.property_damage.losses.developed.2013,
    trucks.property_damage.losses.developed.2015, trucks.property_damage.losses.developed.2016,
    trucks.bodily_injury.losses.trended.2012, trucks.property_damage.losses.trended.2013,
    trucks.property_damage.losses.trended.2014, trucks.bodily_injury.losses.trended.2015,
    trucks.property_damage.losses.trended.2015, trucks.property_damage.losses.trended.2016,
    trucks.other_than_collision.loss_cost.trended.2012, trucks.other_than_collision.losses.trended.2012,
    trucks.other_than_collision.loss_cost.trended.2013, trucks.other_than_collision.losses.trended.2013,
    trucks.other_than_collision.losses.trended.2014, trucks.other_than_collision.losses.trended.2015,
    trucks.collision.losses.trended.2014, trucks.other_than_collision.losses.developed.2012,
    trucks.other_than_collision.losses.developed.2013, trucks.other_than_collision.losses.developed.2014,
    trucks.other_than_collision.losses.developed.2015, trucks.collision.losses.developed.2015,
    trucks.collision.losses.developed.2016, passenger.liability.losses.2012, passenger.liability.losses.2013,
    passenger.liability.losses.2016, passenger.bodily_injury.losses.developed.2013,
    passenger.property_damage.losses.developed.2014, passenger.property_damage.losses.developed.2015,
    passenger.bodily_injury.losses.developed.2016, passenger.bodily_injury.losses.trended.2012,
    passenger.bodily_injury.losses.trended.2013, passenger.property_damage.losses.trended.2013,
    passenger.property_damage.losses.trended.2016, passenger.other_than_collision.loss_cost.trended.2012,
    passenger.other_than_collision.losses.trended.2012, passenger.other_than_collision.losses.trended.2013,
    passenger.other_than_collision.losses.trended.2014, passenger.other_than_collision.losses.trended.2015,
    passenger.collision.losses.trended.2015, passenger.collision.losses.trended.2016,
    passenger.collision.losses.developed.2013, passenger.other_than_collision.losses.developed.2014,
    passenger.other_than_collision.losses.developed.2015, passenger.collision.losses.developed.2016,
    dealers.liability.losses.2014, dealers.liability.losses.2016, dealers.property_damage.losses.developed.2012,
    dealers.property_damage.losses.developed.2015, dealers.bodily_injury.losses.trended.2012,
    dealers.property_damage.losses.trended.2012, dealers.property_damage.losses.trended.2014,
    dealers.bodily_injury.losses.trended.2015, dealers.property_damage.losses.trended.2015,
    dealers.property_damage.losses.trended.2016
  ]
- cause: >-
    The circular prints these adjusted losses twice, $1 apart. Ours are those of its wind and water exhibit, and not the
    ones in its loss exhibit.
  count: 3
  largest_error: 1
  figures: [
    trucks.other_than_collision.wind.adjusted.2012, trucks.other_than_collision.wind.adjusted.2013,
    passenger.other_than_collision.wind.adjusted.2015
  ]
- cause: >-
    The circular appears to fit averages that have more places than the cents that it prints.
  count: 4
  largest_error: 1
  figures: [
    state.bodily_injury.claim_cost.fitted.2014_06, state.property_damage.claim_cost.fitted.2014_09,
    state.property_damage.claim_cost.fitted.2016_06, state.bodily_injury.claim_cost.fitted.2016_09
  ]
- cause: >-
    The circular appears to fit a series that has more places than the three that it prints. These fits only support a
    selection, so nothing follows from them.
  count: 5
  largest_error: 2
  figures: [
    bodywork.fitted.2017_09, bodywork.r_squared.16, bodywork.fit.16, bodywork.r_squared.12,
    passenger.other_than_collision.ocn.fit.5
  ]
