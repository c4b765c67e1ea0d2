// Writes rates.csv: QuantLib's values of the swaps, caps and swaptions in tests/Quant.Tests/Swaps/QuantLibTests.cs.
//   g++ -O1 -std=c++17 rates.cpp -I$ENV/include -L$ENV/lib -Wl,-rpath,$ENV/lib -lQuantLib -o rates && ./rates > rates.csv
#include <cstdio>
#include <ql/cashflows/iborcoupon.hpp>
#include <ql/currencies/america.hpp>
#include <ql/instruments/capfloor.hpp>
#include <ql/instruments/overnightindexedswap.hpp>
#include <ql/instruments/swaption.hpp>
#include <ql/cashflows/fixedratecoupon.hpp>
#include <ql/models/shortrate/onefactormodels/hullwhite.hpp>
#include <ql/pricingengines/capfloor/bacheliercapfloorengine.hpp>
#include <ql/pricingengines/capfloor/blackcapfloorengine.hpp>
#include <ql/pricingengines/swap/discountingswapengine.hpp>
#include <ql/pricingengines/swaption/blackswaptionengine.hpp>
#include <ql/pricingengines/swaption/jamshidianswaptionengine.hpp>
#include <ql/termstructures/yield/discountcurve.hpp>
#include <ql/time/calendars/weekendsonly.hpp>
#include <ql/time/daycounters/actual360.hpp>
#include <ql/time/daycounters/thirty360.hpp>

using namespace QuantLib;
using Curve = Handle<YieldTermStructure>;

const Date today(11, February, 2025);
const Calendar calendar = WeekendsOnly();
const DayCounter bondBasis = Thirty360(Thirty360::BondBasis);
const Real notional = 1e7;

// Zero rates at 1, 5 and 20 years of 365 days, with flat forwards between them.
Curve curve(Rate one, Rate five, Rate twenty) {
    return Curve(ext::make_shared<DiscountCurve>(
        std::vector<Date>{today, today + 365, today + 5 * 365, today + 20 * 365},
        std::vector<Real>{1, std::exp(-one), std::exp(-5 * five), std::exp(-20 * twenty)}, Actual365Fixed()));
}

Schedule schedule(Date start, Date end, int months) {
    return {start, end, months * Months, calendar, ModifiedFollowing, ModifiedFollowing, DateGeneration::Backward, false};
}

ext::shared_ptr<IborIndex> term(const Curve& forwards) {
    return ext::make_shared<IborIndex>(
        "TERM", 3 * Months, 2, USDCurrency(), calendar, ModifiedFollowing, false, Actual360(), forwards);
}

ext::shared_ptr<VanillaSwap> swap(Swap::Type side, Date start, Date end, Rate rate, const Curve& forwards, Spread margin = 0) {
    return ext::make_shared<VanillaSwap>(
        side, notional, schedule(start, end, 6), rate, bondBasis, schedule(start, end, 3), term(forwards), margin, Actual360());
}

void print(const char* name, Instrument&& instrument, const ext::shared_ptr<PricingEngine>& engine) {
    instrument.setPricingEngine(engine);
    std::printf("%s,%.6f\n", name, instrument.NPV());
}

int main() {
    Settings::instance().evaluationDate() = today;
    const Curve ois = curve(0.03, 0.034, 0.038), forwards = curve(0.033, 0.0375, 0.041), negative = curve(-0.006, -0.004, 0);
    const auto overnight = ext::make_shared<OvernightIndex>("ON", 0, USDCurrency(), calendar, Actual360(), ois);
    for (Date day(1, October, 2024); day < today; day = calendar.advance(day, 1, Days)) {
        overnight->addFixing(day, 0.03 + 0.0001 * day.dayOfMonth());
        term(forwards)->addFixing(day, 0.03 + 0.0001 * day.dayOfMonth());
    }

    const Date past(15, October, 2024), end(15, October, 2031), expiry(11, February, 2027);
    const Date start(15, February, 2027), far(15, February, 2032);
    const auto discounting = ext::make_shared<DiscountingSwapEngine>(ois);
    std::printf("case,value\n");
    print("running swap", std::move(*swap(Swap::Payer, past, end, 0.035, forwards, 0.001)), discounting);
    print("swap with a stub", std::move(*swap(Swap::Payer, Date(3, March, 2025), end, 0.035, forwards)), discounting);
    print("running ois", OvernightIndexedSwap(Swap::Payer, notional, schedule(past, end, 12), 0.035, Actual360(), overnight),
          discounting);

    // The notional falls to 6 million after two years.
    std::vector<Real> halfYears(5, notional), quarters(9, notional);
    halfYears.back() = quarters.back() = 6e6;
    print("amortising swap",
          Swap(FixedRateLeg(schedule(past, end, 6)).withNotionals(halfYears).withCouponRates(0.035, bondBasis),
               IborLeg(schedule(past, end, 3), term(forwards)).withNotionals(quarters)),
          discounting);

    const auto exercise = ext::make_shared<EuropeanExercise>(expiry);
    const auto hullWhite = ext::make_shared<HullWhite>(ois, 0.05, 0.01);
    auto option = [&](Swap::Type side, Rate strike, const Curve& on) {
        return Swaption(swap(side, start, far, strike, on), exercise);
    };
    print("black payer", option(Swap::Payer, 0.04, forwards), ext::make_shared<BlackSwaptionEngine>(ois, 0.25));
    print("normal receiver", option(Swap::Receiver, 0.04, forwards), ext::make_shared<BachelierSwaptionEngine>(ois, 0.009));
    print("negative payer", option(Swap::Payer, -0.003, negative), ext::make_shared<BachelierSwaptionEngine>(negative, 0.005));
    print("hull-white payer", option(Swap::Payer, 0.04, ois), ext::make_shared<JamshidianSwaptionEngine>(hullWhite));
    print("hull-white receiver", option(Swap::Receiver, 0.04, ois), ext::make_shared<JamshidianSwaptionEngine>(hullWhite));

    auto leg = [&](const Curve& on) -> Leg { return IborLeg(schedule(start, far, 3), term(on)).withNotionals(notional); };
    print("black cap", Cap(leg(forwards), {0.04}), ext::make_shared<BlackCapFloorEngine>(ois, 0.25));
    print("normal floor", Floor(leg(forwards), {0.03}), ext::make_shared<BachelierCapFloorEngine>(ois, 0.009));
}
