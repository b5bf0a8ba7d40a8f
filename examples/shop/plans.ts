/** The simulator's three plans. UniBee decides the price and the limit; these are for display. */
export const PLANS = [
  { id: 912, name: "Solo", amount: 1900, blurb: "3 exports" },
  { id: 913, name: "Team", amount: 4900, blurb: "50 exports" },
  { id: 914, name: "Business", amount: 9900, blurb: "Unlimited exports" },
];
