// QuantLib's values of the bonds and CDS options in tests/Quant.Tests/Bonds/QuantLibTests.cs, per unit of notional.
//   g++ -O1 -std=c++17 credit.cpp -lQuantLib -o credit && ./credit > credit.csv
#include <ql/cashflows/couponpricer.hpp>
#include <ql/exercise.hpp>
#include <ql/experimental/callablebonds/treecallablebondengine.hpp>
#include <ql/experimental/credit/blackcdsoptionengine.hpp>
#include <ql/indexes/iborindex.hpp>
#include <ql/currencies/america.hpp>
#include <ql/instruments/bonds/fixedratebond.hpp>
#include <ql/instruments/bonds/floatingratebond.hpp>
#include <ql/models/shortrate/onefactormodels/hullwhite.hpp>
#include <ql/pricingengines/bond/discountingbondengine.hpp>
#include <ql/pricingengines/bond/riskybondengine.hpp>
#include <ql/pricingengines/credit/isdacdsengine.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/credit/interpolatedhazardratecurve.hpp>
#include <ql/termstructures/yield/forwardcurve.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/calendars/weekendsonly.hpp>
#include <ql/time/daycounters/actual360.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>
#include <ql/time/daycounters/actualactual.hpp>
#include <ql/time/daycounters/thirty360.hpp>
#include <cstdio>

using namespace QuantLib;

namespace {

const Date today(11, February, 2025), issue(15, May, 2023), maturity(15, May, 2032);
const Real recovery = 0.4;
const std::vector<Date> pillars{today, today + 365, today + 3 * 365, today + 10 * 365};

void print(const std::string& name, Real value) { std::printf("%s,%.15g\n", name.c_str(), value); }

Schedule coupons(Frequency frequency) {
    return {issue, maturity, Period(frequency), NullCalendar(), Unadjusted, Unadjusted, DateGeneration::Backward, false};
}

void printBond(const std::string& name, Bond&& bond, const Handle<YieldTermStructure>& rates,
               const Handle<DefaultProbabilityTermStructure>& credit) {
    print(name + " accrued", bond.accruedAmount(today) / 100);
    bond.setPricingEngine(ext::make_shared<DiscountingBondEngine>(rates));
    print(name + " riskless", bond.NPV());
    bond.setPricingEngine(ext::make_shared<RiskyBondEngine>(credit, recovery, rates));
    print(name + " risky", bond.NPV());
}

// Riskless, at par on each coupon date from 15 May 2027.
Real redeemable(Callability::Type right, const Handle<YieldTermStructure>& rates) {
    CallabilitySchedule dates;
    for (Date date(15, May, 2027); date < maturity; date += 6 * Months) {
        dates.push_back(ext::make_shared<Callability>(Bond::Price(100, Bond::Price::Clean), right, date));
    }
    CallableFixedRateBond bond(0, 1, coupons(Semiannual), {0.04}, Thirty360(Thirty360::BondBasis), Unadjusted, 100, issue, dates);
    bond.setPricingEngine(
        ext::make_shared<TreeCallableFixedRateBondEngine>(ext::make_shared<HullWhite>(rates, 0.05, 0.01), 3000));
    return bond.NPV();
}

// It expires on the eve of a coupon date, so that no premium has accrued.
Real cdsOption(Protection::Side side, Rate strike, bool knocksOut, const Handle<YieldTermStructure>& rates,
               const Handle<DefaultProbabilityTermStructure>& credit) {
    const Date expiry(19, March, 2026);
    Schedule premiums(
        expiry + 1, Date(20, June, 2031), 3 * Months, WeekendsOnly(), Following, Unadjusted, DateGeneration::Backward, false);
    auto cds = ext::make_shared<CreditDefaultSwap>(
        side, 1, strike, premiums, Following, Actual360(), true, true, expiry + 1, nullptr, Actual360(true), false);
    cds->setPricingEngine(ext::make_shared<IsdaCdsEngine>(credit, recovery, rates));
    CdsOption option(cds, ext::make_shared<EuropeanExercise>(expiry), knocksOut);
    option.setPricingEngine(ext::make_shared<BlackCdsOptionEngine>(credit, recovery, rates, makeQuoteHandle(0.55)));
    return option.NPV();
}

}

int main() {
    Settings::instance().evaluationDate() = today;
    Handle<YieldTermStructure> rates(
        ext::make_shared<ForwardCurve>(pillars, std::vector<Rate>{0.03, 0.03, 0.035, 0.04}, Actual365Fixed()));
    Handle<DefaultProbabilityTermStructure> credit(ext::make_shared<InterpolatedHazardRateCurve<BackwardFlat>>(
        pillars, std::vector<Rate>{0.01, 0.01, 0.02, 0.03}, Actual365Fixed()));
    auto index =
        ext::make_shared<IborIndex>("3M", 3 * Months, 0, USDCurrency(), NullCalendar(), Unadjusted, false, Actual360(), rates);
    index->addFixing(Date(15, November, 2024), 0.0325);

    printBond("30/360", FixedRateBond(0, 1, coupons(Semiannual), {0.04}, Thirty360(Thirty360::BondBasis)), rates, credit);
    printBond("act/act", FixedRateBond(0, 1, coupons(Semiannual), {0.04}, ActualActual(ActualActual::ISMA)), rates, credit);
    FloatingRateBond floater(0, 1, coupons(Quarterly), index, Actual360(), Unadjusted, 0, {1}, {0.012});
    setCouponPricer(floater.cashflows(), ext::make_shared<BlackIborCouponPricer>());
    printBond("floating", std::move(floater), rates, credit);
    print("callable", redeemable(Callability::Call, rates));
    print("puttable", redeemable(Callability::Put, rates));
    for (int strike : {120, 170, 250}) {
        const auto at = " " + std::to_string(strike);
        print("payer" + at, cdsOption(Protection::Buyer, strike / 1e4, true, rates, credit));
        print("receiver" + at, cdsOption(Protection::Seller, strike / 1e4, true, rates, credit));
        print("payer without knock-out" + at, cdsOption(Protection::Buyer, strike / 1e4, false, rates, credit));
    }
}
